import uuid

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Plant",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "code",
                    models.CharField(
                        help_text="Short, such as KLOR. It appears in addresses and cannot be changed.",
                        max_length=30,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[^\\W_][\\w-]*\\Z",
                                "Use letters, digits and hyphens, and begin with a letter or digit.",
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
            ],
            options={
                "verbose_name": "plant",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "tag",
                    models.CharField(blank=True, help_text="As on the drawings.", max_length=60, verbose_name="tag"),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "equipment",
                "verbose_name_plural": "equipment",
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
            name="DeviceType",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("pressure_switch", "Pressure switch"),
                            ("transmitter", "Transmitter"),
                            ("sil2_transmitter", "Transmitter certified for SIL 2"),
                            ("relay", "Relay"),
                            ("industrial_plc", "Industrial PLC"),
                            ("sil3_plc", "PLC certified for SIL 3"),
                            ("solenoid_valve", "Solenoid valve"),
                            ("valve", "Valve"),
                            ("motor_trip", "Motor trip"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                        verbose_name="kind of component",
                    ),
                ),
                (
                    "rate_unit",
                    models.CharField(
                        choices=[("per_hour", "per hour"), ("per_year", "per year"), ("fit", "FIT (per 10⁹ hours)")],
                        default="per_hour",
                        max_length=10,
                        verbose_name="unit of the rates",
                    ),
                ),
                ("lambda_du", models.FloatField(blank=True, null=True, verbose_name="dangerous undetected, λDU")),
                (
                    "lambda_dd",
                    models.FloatField(
                        blank=True,
                        help_text="Type 0 if it has no diagnostics.",
                        null=True,
                        verbose_name="dangerous detected, λDD",
                    ),
                ),
                ("lambda_su", models.FloatField(blank=True, null=True, verbose_name="safe undetected, λSU")),
                ("lambda_sd", models.FloatField(blank=True, null=True, verbose_name="safe detected, λSD")),
                (
                    "pfd",
                    models.FloatField(
                        blank=True,
                        help_text="A vendor's figure, in place of λDU and λDD.",
                        null=True,
                        verbose_name="fixed PFD",
                    ),
                ),
                (
                    "pfh_per_hour",
                    models.FloatField(
                        blank=True,
                        help_text="Goes with a fixed PFD. Needed in high demand.",
                        null=True,
                        verbose_name="fixed PFH, per hour",
                    ),
                ),
                (
                    "complexity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("A", "Type A: simple, with known failure modes"),
                            ("B", "Type B: complex, such as anything with software"),
                        ],
                        max_length=1,
                        verbose_name="type A or B",
                    ),
                ),
                (
                    "safe_failure_fraction",
                    models.FloatField(
                        blank=True,
                        help_text="From 0 to 1. Used only where the four rates are not all given.",
                        null=True,
                        verbose_name="safe failure fraction",
                    ),
                ),
                (
                    "systematic_capability",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1"), (2, "2"), (3, "3"), (4, "4")],
                        help_text="The highest SIL that its certificate or its prior use supports.",
                        null=True,
                        verbose_name="systematic capability",
                    ),
                ),
                (
                    "internal_fault_tolerance",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "0"), (1, "1"), (2, "2")],
                        default=0,
                        help_text="Above 0 only for a device that is redundant in itself, as some safety PLCs are.",
                        verbose_name="internal fault tolerance",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "device type",
                "verbose_name_plural": "device types",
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
            name="Device",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(help_text="As on the drawings.", max_length=200, verbose_name="tag")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "device_type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.devicetype",
                        verbose_name="device type",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.equipment",
                        verbose_name="equipment",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "device",
                "verbose_name_plural": "devices",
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
            name="Calibration",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(verbose_name="version")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("data", models.JSONField(verbose_name="classes and matrices")),
                ("is_locked", models.BooleanField(default=False, verbose_name="locked")),
                ("adopted_by", models.CharField(blank=True, max_length=200, verbose_name="adopted by")),
                ("adopted_at", models.DateTimeField(blank=True, null=True, verbose_name="adopted")),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="calibrations", to="plants.plant"
                    ),
                ),
            ],
            options={
                "verbose_name": "calibration",
                "ordering": ["-version"],
            },
        ),
        migrations.CreateModel(
            name="Sif",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "tag",
                    models.CharField(blank=True, help_text="As on the drawings.", max_length=60, verbose_name="tag"),
                ),
                (
                    "description",
                    models.TextField(
                        blank=True, help_text="What it detects, and what it then does.", verbose_name="description"
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.equipment",
                        verbose_name="equipment",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "SIF",
                "verbose_name_plural": "SIFs",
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
            name="Barrier",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "tag",
                    models.CharField(blank=True, help_text="As on the drawings.", max_length=60, verbose_name="tag"),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("passive", "Passive, such as a dike or the design"),
                            ("mechanical", "Mechanical, such as a relief valve"),
                            ("bpcs", "Control loop or interlock in the BPCS"),
                            ("alarm", "Alarm and operator"),
                            ("human", "Human action or procedure"),
                            ("sif", "Another SIF"),
                            ("other", "Other"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "system",
                    models.CharField(
                        blank=True,
                        help_text="For a loop or an alarm. Left blank, it is taken to share a system with all others.",
                        max_length=60,
                        verbose_name="control system",
                    ),
                ),
                (
                    "pfd",
                    models.FloatField(
                        blank=True, help_text="Probability of failure on demand.", null=True, verbose_name="PFD"
                    ),
                ),
                ("pfd_source", models.CharField(blank=True, max_length=300, verbose_name="source of the PFD")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "is_independent",
                    models.BooleanField(default=False, verbose_name="shares no failure with another barrier"),
                ),
                (
                    "is_effective",
                    models.BooleanField(default=False, verbose_name="reduces the risk at least 100 times"),
                ),
                (
                    "is_available",
                    models.BooleanField(default=False, verbose_name="is available 99 per cent of the time"),
                ),
                ("is_specific", models.BooleanField(default=False, verbose_name="is designed for the event")),
                ("is_dependable", models.BooleanField(default=False, verbose_name="is dependable")),
                ("is_auditable", models.BooleanField(default=False, verbose_name="can be audited")),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.equipment",
                        verbose_name="equipment",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
                (
                    "sif",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.sif",
                        verbose_name="is the SIF",
                    ),
                ),
            ],
            options={
                "verbose_name": "barrier",
                "verbose_name_plural": "barriers",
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
            name="Unit",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "unit",
                "verbose_name_plural": "units",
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
        migrations.AddField(
            model_name="equipment",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="plants.unit",
                verbose_name="unit",
            ),
        ),
        migrations.AddIndex(
            model_name="devicetype",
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
                name="plants_devicetype_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="devicetype",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_devicetype_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddIndex(
            model_name="device",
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
                name="plants_device_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="device",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_device_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="calibration",
            constraint=models.UniqueConstraint(fields=("plant", "version"), name="one_calibration_per_version"),
        ),
        migrations.AddIndex(
            model_name="sif",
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
                name="plants_sif_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="sif",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_sif_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddIndex(
            model_name="barrier",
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
                name="plants_barrier_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="barrier",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_barrier_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="barrier",
            constraint=models.CheckConstraint(
                condition=models.Q(("pfd__gt", 0), ("pfd__lte", 1)), name="barrier_pfd_is_a_probability"
            ),
        ),
        migrations.AddIndex(
            model_name="unit",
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
                name="plants_unit_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_unit_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
        migrations.AddIndex(
            model_name="equipment",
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
                name="plants_equipment_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="equipment",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_equipment_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
    ]
