import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0001_initial"),
        ("studies", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="BarrierAnswer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("origin", models.CharField(blank=True, max_length=40, verbose_name="origin")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("tags", models.TextField(blank=True, verbose_name="tags")),
                ("acts_before", models.BooleanField(blank=True, null=True, verbose_name="acts before the SIF")),
                ("pfh_per_hour", models.FloatField(blank=True, null=True, verbose_name="PFH, per hour")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "barrier",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CauseAnswer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("origin", models.CharField(blank=True, max_length=40, verbose_name="origin")),
                ("text", models.TextField(blank=True, verbose_name="description")),
                ("tags", models.TextField(blank=True, verbose_name="tags")),
                ("stopped_by", models.TextField(blank=True, verbose_name="stopped by")),
                ("per_year", models.FloatField(blank=True, null=True, verbose_name="frequency, per year")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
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
            name="Group",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                (
                    "subsystem",
                    models.CharField(
                        blank=True,
                        choices=[("sensors", "Sensors"), ("logic", "Logic"), ("final_elements", "Final elements")],
                        max_length=16,
                        verbose_name="subsystem",
                    ),
                ),
                ("name", models.TextField(blank=True, verbose_name="name")),
                ("voting", models.CharField(blank=True, max_length=4, verbose_name="voting")),
                ("beta", models.FloatField(blank=True, null=True, verbose_name="common cause factor β")),
                ("beta_d", models.FloatField(blank=True, null=True, verbose_name="common cause factor βD")),
                ("uses_pds", models.BooleanField(blank=True, null=True, verbose_name="PDS factor")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "group",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Channel",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("label", models.TextField(blank=True, verbose_name="name")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="channels",
                        to="verification.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "channel",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("proof_test", "Proof test"),
                            ("partial_stroke", "Partial stroke test"),
                            ("demand", "Real demand"),
                            ("spurious_trip", "Spurious trip"),
                            ("in_service", "Taken into service"),
                        ],
                        max_length=20,
                        verbose_name="event",
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[("passed", "Worked"), ("failed", "Dangerous failure")],
                        help_text="As found, before any repair. Log the test after a repair as a new entry.",
                        max_length=10,
                        verbose_name="result",
                    ),
                ),
                ("performed_by", models.CharField(blank=True, max_length=200, verbose_name="performed by")),
                ("notes", models.TextField(blank=True, verbose_name="notes")),
                (
                    "device",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave it blank for the whole SIF.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.device",
                        verbose_name="device",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
                (
                    "sif",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.sif",
                        verbose_name="SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "log entry",
                "ordering": ["-date", "id"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("test_interval_hours", models.FloatField(blank=True, null=True, verbose_name="proof test interval")),
                ("test_coverage", models.FloatField(blank=True, null=True, verbose_name="proof test coverage")),
                ("mrt_hours", models.FloatField(blank=True, null=True, verbose_name="repair time MRT")),
                ("mttr_hours", models.FloatField(blank=True, null=True, verbose_name="restoration time MTTR")),
                (
                    "stroke_interval_hours",
                    models.FloatField(blank=True, null=True, verbose_name="partial stroke interval"),
                ),
                ("stroke_coverage", models.FloatField(blank=True, null=True, verbose_name="partial stroke coverage")),
                ("overhaul_interval_hours", models.FloatField(blank=True, null=True, verbose_name="overhaul interval")),
                ("justification", models.TextField(blank=True, verbose_name="justification")),
                (
                    "channel",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="verification.channel",
                        verbose_name="channel",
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
                    "inner_group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="verification.group",
                        verbose_name="group within the channel",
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
                "verbose_name": "device in a channel",
                "ordering": ["position", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Basis",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("test_interval_hours", models.FloatField(blank=True, null=True, verbose_name="proof test interval")),
                ("test_coverage", models.FloatField(blank=True, null=True, verbose_name="proof test coverage")),
                ("mrt_hours", models.FloatField(blank=True, null=True, verbose_name="repair time MRT")),
                ("mttr_hours", models.FloatField(blank=True, null=True, verbose_name="restoration time MTTR")),
                (
                    "route",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("iec61511", "IEC 61511 table 6"),
                            ("route_1h", "IEC 61508 route 1H"),
                            ("jansen", "Jansen's table"),
                        ],
                        max_length=12,
                        verbose_name="rule for the architecture",
                    ),
                ),
                (
                    "declared_mode",
                    models.CharField(
                        blank=True,
                        choices=[("low", "low demand"), ("high", "high demand"), ("continuous", "continuous mode")],
                        max_length=12,
                        verbose_name="declared mode",
                    ),
                ),
                (
                    "prefers_pfd",
                    models.BooleanField(blank=True, null=True, verbose_name="use PFD in high demand where allowed"),
                ),
                (
                    "pfd_up_to_per_year",
                    models.FloatField(blank=True, null=True, verbose_name="most demands a year for PFD"),
                ),
                ("mission_time_hours", models.FloatField(blank=True, null=True, verbose_name="mission time")),
                (
                    "trips_on_detected_failure",
                    models.BooleanField(blank=True, null=True, verbose_name="a detected failure trips"),
                ),
                ("response_time_seconds", models.FloatField(blank=True, null=True, verbose_name="response time, s")),
                (
                    "process_safety_time_seconds",
                    models.FloatField(blank=True, null=True, verbose_name="process safety time, s"),
                ),
                ("control_system_tags", models.TextField(blank=True, verbose_name="tags of the control system")),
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
                "verbose_name": "basis of the verification",
                "ordering": ["position", "id"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("sheet",), name="one_basis_per_sheet")],
            },
        ),
        migrations.CreateModel(
            name="Specification",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("position", models.FloatField(verbose_name="position")),
                ("safe_state", models.TextField(blank=True, verbose_name="safe state")),
                ("trip_point", models.TextField(blank=True, verbose_name="trip point")),
                ("reset", models.TextField(blank=True, verbose_name="reset")),
                ("bypass", models.TextField(blank=True, verbose_name="bypass")),
                ("notes", models.TextField(blank=True, verbose_name="other requirements")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
            ],
            options={
                "verbose_name": "safety requirements specification",
                "ordering": ["position", "id"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("sheet",), name="one_specification_per_sheet")],
            },
        ),
    ]
