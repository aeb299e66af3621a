import uuid

import django.db.models.deletion
import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hazop", "0001_initial"),
        ("plants", "0001_initial"),
        ("studies", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Assessment",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("event", models.TextField(blank=True, verbose_name="hazardous event")),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("uniform", "Uniform SIL"),
                            ("consequence_only", "Consequence only"),
                            ("judgement", "Team judgement"),
                            ("matrix_2d", "Two-dimensional matrix"),
                            ("matrix_3d", "Three-dimensional matrix"),
                            ("classic_graph", "Classic risk graph"),
                            ("alarp", "ALARP regions"),
                            ("financial", "Financial analysis"),
                        ],
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                ("answers", models.JSONField(blank=True, default=dict, verbose_name="answers")),
                ("reason", models.TextField(blank=True, verbose_name="reasoning")),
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
                        related_name="+",
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "assessment",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Conclusion",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "actions and notes",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Hazard",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("event", models.TextField(blank=True, verbose_name="hazardous event")),
                ("health", models.CharField(blank=True, max_length=1, verbose_name="health")),
                ("environment", models.CharField(blank=True, max_length=1, verbose_name="environment")),
                ("financial", models.CharField(blank=True, max_length=1, verbose_name="financial")),
                (
                    "occupancy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("rare", "Rare: under 1 per cent of the time"),
                            ("occasional", "Occasional: 1 to 10 per cent of the time"),
                            ("frequent", "Frequent: over 10 per cent of the time"),
                            ("permanent", "Permanent"),
                        ],
                        max_length=12,
                        verbose_name="occupancy",
                    ),
                ),
                (
                    "is_occupancy_in_severity",
                    models.BooleanField(default=False, verbose_name="the severity already credits low occupancy"),
                ),
                (
                    "draws_people",
                    models.BooleanField(default=False, verbose_name="the event draws people to the place"),
                ),
                (
                    "avoidance",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("escape", "Everyone escapes in time (health only)"),
                            ("operator", "The operator stops the event (all three kinds of harm)"),
                        ],
                        max_length=12,
                        verbose_name="how the harm is avoided",
                    ),
                ),
                (
                    "is_alerted",
                    models.BooleanField(default=False, verbose_name="the operator is alerted that the SIF has failed"),
                ),
                (
                    "has_independent_means",
                    models.BooleanField(
                        default=False, verbose_name="independent means exist to shut down or to escape"
                    ),
                ),
                (
                    "has_an_hour",
                    models.BooleanField(
                        default=False, verbose_name="more than an hour passes from the alert to the event"
                    ),
                ),
                ("demand", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="demand rate W")),
                ("comment", models.TextField(blank=True, verbose_name="comments")),
                (
                    "lopa",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="W taken from",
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
                        related_name="+",
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "risk graph row",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LibraryValue",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("cause", "Frequency of a cause, per year"),
                            ("barrier", "PFD of a barrier"),
                            ("factor", "Probability of a condition or a factor"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("value", models.FloatField(verbose_name="value")),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "library value",
                "verbose_name_plural": "library of values",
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
            name="Initiator",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("number", models.CharField(max_length=20, verbose_name="number")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                ("per_year", models.FloatField(blank=True, null=True, verbose_name="frequency, per year")),
                ("from_row", models.CharField(blank=True, max_length=200, verbose_name="row")),
                (
                    "is_control_failure",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="the cause is a failure of a control system"
                    ),
                ),
                ("failed_system", models.CharField(blank=True, max_length=60, verbose_name="the system that fails")),
                (
                    "from_sheet",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="studies.sheet",
                        verbose_name="frequency from",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        blank=True,
                        null=True,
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
            ],
            options={
                "verbose_name": "cause",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("text", models.TextField(blank=True, verbose_name="description")),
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
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "measure without credit",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Mitigation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                ("probability", models.FloatField(blank=True, null=True, verbose_name="probability")),
                (
                    "scope",
                    models.CharField(
                        blank=True,
                        choices=[("all", "All causes"), ("some", "Some causes")],
                        max_length=4,
                        verbose_name="applies to",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("relief", "Pressure relief"),
                            ("barrier", "Other independent barrier"),
                            ("ignition", "Ignition"),
                            ("occupancy", "People in the area"),
                            ("injury", "Injury"),
                        ],
                        max_length=12,
                        verbose_name="line of the form",
                    ),
                ),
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
            ],
            options={
                "verbose_name": "layer after the demand",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Prevention",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                ("probability", models.FloatField(blank=True, null=True, verbose_name="probability")),
                (
                    "scope",
                    models.CharField(
                        blank=True,
                        choices=[("all", "All causes"), ("some", "Some causes")],
                        max_length=4,
                        verbose_name="applies to",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("condition", "Enabling condition"),
                            ("bpcs", "Control system (BPCS)"),
                            ("human", "Human intervention"),
                            ("barrier", "Other independent barrier"),
                        ],
                        max_length=12,
                        verbose_name="line of the form",
                    ),
                ),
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
            ],
            options={
                "verbose_name": "layer before the demand",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Coverage",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "initiator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="lopa.initiator",
                        verbose_name="cause",
                    ),
                ),
                (
                    "mitigation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="coverage",
                        to="lopa.mitigation",
                        verbose_name="layer after the demand",
                    ),
                ),
                (
                    "prevention",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="coverage",
                        to="lopa.prevention",
                        verbose_name="layer before the demand",
                    ),
                ),
            ],
            options={
                "verbose_name": "credit against cause",
            },
        ),
        migrations.CreateModel(
            name="Subject",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("consequence", models.TextField(blank=True, verbose_name="consequence")),
                (
                    "consequence_class",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="consequence class"),
                ),
                (
                    "tolerable_per_year",
                    models.FloatField(blank=True, null=True, verbose_name="tolerable frequency, per year"),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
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
                        related_name="+",
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "subject of the analysis",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.AddIndex(
            model_name="libraryvalue",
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
                name="lopa_libraryvalue_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="libraryvalue",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="lopa_libraryvalue_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="libraryvalue",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gt", 0), models.Q(("kind", "cause"), ("value__lte", 1), _connector="OR")),
                name="library_value_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="subject",
            constraint=models.UniqueConstraint(fields=("sheet",), name="one_subject_per_sheet"),
        ),
    ]
