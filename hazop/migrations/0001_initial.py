import uuid

import django.contrib.postgres.indexes
import django.db.models.deletion
import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Deviation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("variable", models.TextField(blank=True, verbose_name="variable")),
                ("guide_word", models.TextField(blank=True, verbose_name="guide word")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "deviation",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Cause",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("text", models.TextField(blank=True, verbose_name="causes")),
                (
                    "is_control_failure",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="the cause is a failure of a control system"
                    ),
                ),
                (
                    "failed_system",
                    models.CharField(
                        blank=True,
                        help_text="Left blank, no loop or alarm in any system is counted.",
                        max_length=60,
                        verbose_name="the system that fails",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "deviation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="hazop.deviation", verbose_name="deviation"
                    ),
                ),
            ],
            options={
                "verbose_name": "cause",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("consequence", models.TextField(blank=True, verbose_name="consequences")),
                ("severity", models.JSONField(blank=True, default=dict, verbose_name="consequence class K")),
                ("is_negligible", models.BooleanField(default=False, verbose_name="too small to rate")),
                (
                    "likelihood",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="likelihood class S"),
                ),
                ("comment", models.TextField(blank=True, verbose_name="comments")),
                ("file_notes", models.TextField(blank=True, verbose_name="notes from the file")),
                ("event", models.TextField(blank=True, verbose_name="hazardous event")),
                ("causes", models.TextField(blank=True, verbose_name="possible causes")),
                (
                    "node",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="HAZOP node",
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
                "verbose_name": "screening row",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[("pending", "Not yet imported"), ("done", "Imported"), ("undone", "Undone")],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                ("file", models.BinaryField()),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("form", models.CharField(blank=True, max_length=64)),
                ("mapping", models.JSONField(null=True)),
                ("preview", models.JSONField(null=True)),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.study"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("consequence", models.TextField(blank=True, verbose_name="consequences")),
                ("severity", models.JSONField(blank=True, default=dict, verbose_name="consequence class K")),
                ("is_negligible", models.BooleanField(default=False, verbose_name="too small to rate")),
                (
                    "likelihood",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="likelihood class S"),
                ),
                ("comment", models.TextField(blank=True, verbose_name="comments")),
                ("file_notes", models.TextField(blank=True, verbose_name="notes from the file")),
                ("waiver", models.TextField(blank=True, verbose_name="reason for making no detailed analysis")),
                (
                    "waived_reading",
                    models.CharField(blank=True, max_length=40, verbose_name="reading that the waiver is for"),
                ),
                ("file_sil", models.CharField(blank=True, max_length=1, verbose_name="SIL in the imported file")),
                (
                    "file_barriers",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="barriers in the imported file"
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="hazop.cause", verbose_name="cause"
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
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "HAZOP row",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Safeguard",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("is_credited", models.BooleanField(default=False, verbose_name="credit claimed")),
                (
                    "reason",
                    models.TextField(blank=True, verbose_name="reason for credit although a criterion is unmet"),
                ),
                (
                    "barrier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="plants.barrier", verbose_name="barrier"
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="safeguards", to="hazop.scenario"
                    ),
                ),
            ],
            options={
                "verbose_name": "safeguard",
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Screening",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "screening sheet",
            },
        ),
        migrations.CreateModel(
            name="StudyNote",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("text", models.TextField(verbose_name="text")),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.study"
                    ),
                ),
            ],
            options={
                "verbose_name": "note",
                "verbose_name_plural": "notes",
                "ordering": ["title"],
            },
        ),
        migrations.CreateModel(
            name="Variable",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("guide_words", models.TextField(help_text="One on each line.", verbose_name="guide words")),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "variable",
                "verbose_name_plural": "guide words",
                "ordering": [
                    models.Func(
                        models.Func(
                            django.db.models.functions.text.Lower("name"),
                            models.Value("[0-9]+"),
                            models.Value("000000000\\&"),
                            models.Value("g"),
                            function="regexp_replace",
                            output_field=models.TextField(),
                        ),
                        models.Value("0*([0-9]{9,})"),
                        models.Value("\\1"),
                        models.Value("g"),
                        function="regexp_replace",
                        output_field=models.TextField(),
                    ),
                    "name",
                ],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Node",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "boundaries",
                    models.TextField(
                        blank=True, help_text="Where the node begins and ends.", verbose_name="boundaries"
                    ),
                ),
                (
                    "design_intent",
                    models.TextField(
                        blank=True,
                        help_text="What it should do, with normal flow, pressure and temperature.",
                        verbose_name="design intent",
                    ),
                ),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "node",
                "constraints": [models.UniqueConstraint(fields=("sheet",), name="one_node_per_sheet")],
            },
        ),
        migrations.AddIndex(
            model_name="scenario",
            index=django.contrib.postgres.indexes.HashIndex(
                django.db.models.functions.text.Lower("consequence"), name="scenario_by_consequence"
            ),
        ),
        migrations.AddConstraint(
            model_name="safeguard",
            constraint=models.UniqueConstraint(fields=("scenario", "barrier"), name="barrier_listed_once"),
        ),
        migrations.AddConstraint(
            model_name="screening",
            constraint=models.UniqueConstraint(fields=("sheet",), name="one_screening_per_sheet"),
        ),
        migrations.AddIndex(
            model_name="variable",
            index=models.Index(
                models.F("plant"),
                models.Func(
                    models.Func(
                        django.db.models.functions.text.Lower("name"),
                        models.Value("[0-9]+"),
                        models.Value("000000000\\&"),
                        models.Value("g"),
                        function="regexp_replace",
                        output_field=models.TextField(),
                    ),
                    models.Value("0*([0-9]{9,})"),
                    models.Value("\\1"),
                    models.Value("g"),
                    function="regexp_replace",
                    output_field=models.TextField(),
                ),
                models.F("name"),
                models.F("id"),
                name="hazop_variable_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="variable",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="hazop_variable_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
    ]
