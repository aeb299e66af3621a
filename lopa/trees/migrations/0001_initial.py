import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
        ("lopa", "0001_initial"),
        ("plants", "0001_initial"),
        ("studies", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CommonCauseGroup",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("name", models.TextField(blank=True, verbose_name="name")),
                ("beta", models.FloatField(blank=True, null=True, verbose_name="beta factor")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "common cause",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CoveredRow",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="hazop.scenario",
                        verbose_name="HAZOP row",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "link to a HAZOP row",
            },
        ),
        migrations.CreateModel(
            name="FaultTreeRow",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("probability", models.FloatField(blank=True, null=True, verbose_name="probability")),
                ("per_year", models.FloatField(blank=True, null=True, verbose_name="frequency, per year")),
                (
                    "frequency_class",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="likelihood class S"),
                ),
                ("is_tested", models.BooleanField(default=False, verbose_name="periodically tested")),
                (
                    "test_interval_months",
                    models.FloatField(blank=True, null=True, verbose_name="test interval, months"),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("name", models.TextField(blank=True, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("or", "OR"),
                            ("and", "AND"),
                            ("atleast", "k of n"),
                            ("not", "NOT"),
                            ("xor", "XOR"),
                            ("basic", "Basic event"),
                            ("undeveloped", "Undeveloped event"),
                            ("house", "House event"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("at_least", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="inputs needed, k")),
                (
                    "barrier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.barrier",
                        verbose_name="barrier",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.device",
                        verbose_name="device",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.commoncausegroup",
                        verbose_name="common cause",
                    ),
                ),
                (
                    "library_value",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="lopa.libraryvalue",
                        verbose_name="library value",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="trees.faulttreerow",
                        verbose_name="row above in the outline",
                    ),
                ),
                (
                    "same_as",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.faulttreerow",
                        verbose_name="same as row",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="top event of",
                    ),
                ),
            ],
            options={
                "verbose_name": "fault tree row",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BranchPoint",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("probability", models.FloatField(blank=True, null=True, verbose_name="probability")),
                ("per_year", models.FloatField(blank=True, null=True, verbose_name="frequency, per year")),
                (
                    "frequency_class",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="likelihood class S"),
                ),
                ("is_tested", models.BooleanField(default=False, verbose_name="periodically tested")),
                (
                    "test_interval_months",
                    models.FloatField(blank=True, null=True, verbose_name="test interval, months"),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "barrier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.barrier",
                        verbose_name="barrier",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.device",
                        verbose_name="device",
                    ),
                ),
                (
                    "library_value",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="lopa.libraryvalue",
                        verbose_name="library value",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="top event of",
                    ),
                ),
                (
                    "same_as",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.faulttreerow",
                        verbose_name="same as row",
                    ),
                ),
            ],
            options={
                "verbose_name": "branch point",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Sequence",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("outcome", models.TextField(blank=True, verbose_name="outcome")),
                ("comment", models.TextField(blank=True, verbose_name="comments")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "sequence",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Purpose",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "consequence_class",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="consequence class"),
                ),
                (
                    "tolerable_per_year",
                    models.FloatField(
                        blank=True,
                        help_text="If the calibration has a lower one for the consequence class, that is used.",
                        null=True,
                        verbose_name="tolerable frequency, per year",
                    ),
                ),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "baseline",
                    models.ForeignKey(
                        blank=True,
                        help_text="A proposal is compared with that tree. It sets no SIL and feeds no other sheet.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="is a proposed improvement of",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "sif",
                    models.ForeignKey(
                        blank=True,
                        help_text="Choose one if the top event is the demand on it. Leave it blank if the tree feeds a LOPA.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "purpose of the tree",
                "constraints": [models.UniqueConstraint(fields=("sheet",), name="one_purpose_per_tree")],
            },
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("is_yes", models.BooleanField(verbose_name="the answer is yes")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.branchpoint",
                        verbose_name="branch point",
                    ),
                ),
                (
                    "sequence",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="answers",
                        to="trees.sequence",
                        verbose_name="sequence",
                    ),
                ),
            ],
            options={
                "verbose_name": "answer at a branch point",
                "constraints": [models.UniqueConstraint(fields=("sequence", "point"), name="one_answer_per_point")],
            },
        ),
        migrations.CreateModel(
            name="StoredSolution",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("inputs_sha256", models.CharField(max_length=64, verbose_name="SHA-256 of the inputs")),
                ("solution", models.JSONField()),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "solution of a large tree",
                "constraints": [models.UniqueConstraint(fields=("sheet",), name="one_solution_per_tree")],
            },
        ),
    ]
