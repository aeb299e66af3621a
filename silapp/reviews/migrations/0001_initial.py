import uuid

import django.core.validators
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
            name="Modification",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("number", models.PositiveIntegerField(verbose_name="number")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "description",
                    models.TextField(blank=True, help_text="What is changed, and why.", verbose_name="description"),
                ),
                (
                    "tags",
                    models.TextField(
                        blank=True,
                        help_text="One on each line: a SIF, a barrier, a device, or a tag that is only written in the sheets.",
                        verbose_name="other tags and names",
                    ),
                ),
                ("recorded_at", models.DateTimeField(verbose_name="recorded")),
                ("places", models.JSONField(default=list, verbose_name="rows to review")),
                ("closed_by", models.CharField(blank=True, max_length=200, verbose_name="closed by")),
                ("closed_at", models.DateTimeField(blank=True, null=True, verbose_name="closed")),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="modifications", to="plants.plant"
                    ),
                ),
            ],
            options={
                "verbose_name": "change to the plant",
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Revalidation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("due", models.DateField(verbose_name="due")),
                (
                    "interval_years",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(25),
                        ],
                        verbose_name="years to the one after",
                    ),
                ),
                ("started_at", models.DateTimeField(blank=True, null=True, verbose_name="begun")),
                ("completed_by", models.CharField(blank=True, max_length=200, verbose_name="completed by")),
                ("completed_at", models.DateTimeField(blank=True, null=True, verbose_name="completed")),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.study"
                    ),
                ),
            ],
            options={
                "verbose_name": "revalidation",
                "ordering": ["completed_at"],
            },
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("row", models.UUIDField(null=True)),
                ("fingerprint", models.CharField(max_length=64)),
                ("reviewed_by", models.CharField(max_length=200, verbose_name="reviewed by")),
                ("reviewed_at", models.DateTimeField(verbose_name="reviewed")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.sheet"
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="studies.study"
                    ),
                ),
            ],
            options={
                "verbose_name": "reviewed mark",
            },
        ),
        migrations.CreateModel(
            name="TouchedEquipment",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plants.equipment",
                        verbose_name="equipment",
                    ),
                ),
                (
                    "modification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="touched",
                        to="reviews.modification",
                        verbose_name="change to the plant",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plants.plant"),
                ),
            ],
            options={
                "verbose_name": "equipment in a change",
            },
        ),
        migrations.AddConstraint(
            model_name="modification",
            constraint=models.UniqueConstraint(fields=("plant", "number"), name="one_modification_per_number"),
        ),
        migrations.AddConstraint(
            model_name="revalidation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("completed_at", None)), fields=("study",), name="one_revalidation_open"
            ),
        ),
        migrations.AddConstraint(
            model_name="review",
            constraint=models.UniqueConstraint(
                fields=("sheet", "row"), name="one_review_per_row", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="touchedequipment",
            constraint=models.UniqueConstraint(fields=("modification", "equipment"), name="equipment_touched_once"),
        ),
    ]
