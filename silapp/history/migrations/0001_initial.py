from django.db import migrations, models

import silapp.history.tracking


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("change", models.UUIDField(db_index=True)),
                ("user_id", models.UUIDField(null=True)),
                ("user_name", models.TextField()),
                ("reason", models.TextField()),
                (
                    "action",
                    models.CharField(
                        choices=[("insert", "Insert"), ("update", "Update"), ("delete", "Delete"), ("event", "Event")],
                        max_length=6,
                    ),
                ),
                ("subject", models.TextField()),
                ("object_id", models.UUIDField(null=True)),
                ("plant_id", models.UUIDField(null=True)),
                ("study_id", models.UUIDField(null=True)),
                ("sheet_id", models.UUIDField(null=True)),
                ("row_id", models.UUIDField(null=True)),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField(null=True)),
                ("only_column", models.TextField(default="")),
                ("previous", models.BigIntegerField(default=0)),
                ("checksum", models.BinaryField(default=b"")),
            ],
            options={
                "indexes": [
                    models.Index(models.F("object_id"), models.F("id"), name="entry_by_object"),
                    models.Index(
                        models.F("row_id"),
                        models.F("id"),
                        condition=models.Q(("row_id__isnull", False)),
                        name="entry_by_row",
                    ),
                    models.Index(
                        models.F("sheet_id"),
                        models.F("id"),
                        condition=models.Q(("sheet_id__isnull", False)),
                        name="entry_by_sheet",
                    ),
                    models.Index(
                        models.F("study_id"),
                        models.F("id"),
                        condition=models.Q(("study_id__isnull", False)),
                        name="entry_by_study",
                    ),
                    models.Index(
                        models.F("plant_id"),
                        models.F("id"),
                        condition=models.Q(("study_id__isnull", True)),
                        name="entry_by_plant",
                    ),
                    models.Index(models.F("study_id"), models.F("user_id"), models.F("id"), name="entry_by_person"),
                    models.Index(
                        models.F("study_id"),
                        models.F("subject"),
                        models.F("only_column"),
                        models.F("id"),
                        name="entry_by_column",
                    ),
                    models.Index(models.F("at"), name="entry_by_time"),
                ],
            },
            bases=(silapp.history.tracking.Permanent, models.Model),
        ),
    ]
