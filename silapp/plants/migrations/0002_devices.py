import uuid

import django.db.models.deletion
import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plants", "0001_initial"),
    ]

    operations = [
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
                "ordering": [django.db.models.functions.text.Lower("name")],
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
                    "device_type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="plants.devicetype",
                        verbose_name="device type",
                    ),
                ),
            ],
            options={
                "verbose_name": "device",
                "verbose_name_plural": "devices",
                "ordering": [django.db.models.functions.text.Lower("name")],
                "abstract": False,
            },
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
        migrations.AddConstraint(
            model_name="device",
            constraint=models.UniqueConstraint(
                models.F("plant"),
                django.db.models.functions.text.Lower("name"),
                name="plants_device_name",
                violation_error_message="The register already has an entry with this name.",
            ),
        ),
    ]
