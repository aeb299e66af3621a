import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plants", "0002_devices"),
    ]

    operations = [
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
    ]
