import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import finalvalue.web.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Paper",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key_json", models.TextField()),
                ("draft", models.JSONField(default=dict)),
                ("extension", models.DateTimeField(blank=True, null=True)),
                ("extra_attempts", models.PositiveSmallIntegerField(default=0)),
                ("solutions_seen", models.DateTimeField(null=True)),
                ("exact_score", models.TextField(default="")),
                ("exact_max_score", models.TextField()),
            ],
            options={
                "ordering": ["student__student_id"],
            },
        ),
        migrations.CreateModel(
            name="Course",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                ("solver_off", models.BooleanField(default=False)),
                ("instructors", models.ManyToManyField(related_name="courses", to=settings.AUTH_USER_MODEL)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                ("seed", models.TextField()),
                ("source_json", models.TextField()),
                ("adjustments", models.JSONField(default=dict)),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                ("opens", models.DateTimeField(blank=True, null=True)),
                ("due", models.DateTimeField(blank=True, null=True)),
                ("attempts", models.PositiveSmallIntegerField(blank=True, default=1, null=True)),
                (
                    "counts",
                    models.CharField(
                        choices=[("last", "The last"), ("best", "The best")], default="last", max_length=20
                    ),
                ),
                (
                    "feedback",
                    models.CharField(
                        choices=[
                            ("at_once", "On handing in"),
                            ("after_due", "After the student's due time"),
                            ("held", "Not until I change this"),
                        ],
                        default="at_once",
                        max_length=20,
                    ),
                ),
                (
                    "solutions",
                    models.CharField(
                        choices=[
                            ("after_due", "After the student's due time"),
                            ("after_attempts", "After the last attempt or the due time"),
                            ("held", "Not until I change this"),
                            ("now", "Now, which closes the assignment"),
                        ],
                        default="after_due",
                        max_length=20,
                    ),
                ),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="assignments", to="web.course"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("first", models.BooleanField(default=False)),
                ("expires", models.DateTimeField()),
                (
                    "user",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Questions",
            fields=[
                (
                    "paper",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="questions",
                        serialize=False,
                        to="web.paper",
                    ),
                ),
                ("zipped_json", models.BinaryField()),
            ],
        ),
        migrations.AddField(
            model_name="paper",
            name="assignment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="papers", to="web.assignment"
            ),
        ),
        migrations.CreateModel(
            name="Override",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("part", models.TextField()),
                ("typed", models.TextField()),
                ("exact_score", models.TextField()),
                ("reason", models.TextField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "paper",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="overrides", to="web.paper"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Student",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("student_id", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("email", models.TextField(blank=True)),
                ("token", models.CharField(default=finalvalue.web.models.new_token, max_length=64, unique=True)),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="students", to="web.course"
                    ),
                ),
            ],
            options={
                "ordering": ["student_id"],
            },
        ),
        migrations.AddField(
            model_name="paper",
            name="student",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="papers", to="web.student"
            ),
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("received", models.DateTimeField(default=django.utils.timezone.now)),
                ("answers", models.JSONField()),
                ("marks", models.JSONField()),
                (
                    "paper",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="submissions", to="web.paper"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Variant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(db_index=True, max_length=32)),
                (
                    "paper",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="variants", to="web.paper"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Bank",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                ("text", models.TextField()),
                ("families", models.JSONField()),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="banks", to="web.course"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("course", "name"), name="one_bank_of_a_name")],
            },
        ),
        migrations.AddConstraint(
            model_name="student",
            constraint=models.UniqueConstraint(fields=("course", "student_id"), name="one_student_of_an_id"),
        ),
        migrations.AddConstraint(
            model_name="paper",
            constraint=models.UniqueConstraint(fields=("assignment", "student"), name="one_paper_a_student"),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("paper", "number"), name="one_submission_of_a_number"),
        ),
    ]
