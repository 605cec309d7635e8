import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import exchange.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("board", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DraftingTerms",
            fields=[
                ("isin", models.CharField(max_length=12, primary_key=True, serialize=False)),
                ("typed", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Profile",
            fields=[
                (
                    "issuer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="accounts.organisation",
                    ),
                ),
                (
                    "issuer_type",
                    models.CharField(
                        choices=[
                            ("company", "Company"),
                            (
                                "guaranteed",
                                "State bank, or debt guaranteed by the Treasury or a municipality",
                            ),
                            ("municipality", "Municipality or other local authority"),
                            ("foreign", "Reports under a foreign trading system's rules"),
                            ("treasury", "State Treasury"),
                        ],
                        default="company",
                        max_length=20,
                        verbose_name="type of issuer",
                    ),
                ),
                (
                    "last_month",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "January"),
                            (2, "February"),
                            (3, "March"),
                            (4, "April"),
                            (5, "May"),
                            (6, "June"),
                            (7, "July"),
                            (8, "August"),
                            (9, "September"),
                            (10, "October"),
                            (11, "November"),
                            (12, "December"),
                        ],
                        default=12,
                        verbose_name="last month of the financial year",
                    ),
                ),
                (
                    "consolidates",
                    models.BooleanField(
                        default=False, verbose_name="publishes consolidated reports"
                    ),
                ),
                (
                    "reports_for_parent",
                    models.BooleanField(
                        default=False, verbose_name="also publishes its parent company's reports"
                    ),
                ),
                (
                    "any_hour",
                    models.BooleanField(
                        default=False,
                        help_text="Such an issuer publishes at any hour (Detailed Rules VIII § 1(4)).",
                        verbose_name="also listed on a foreign regulated market, with Poland as host state",
                    ),
                ),
                ("since", models.DateField(help_text="Its first day here.", null=True)),
                (
                    "until",
                    models.DateField(
                        help_text="Its last instrument's last day, if known.", null=True
                    ),
                ),
                ("planned_year", models.PositiveSmallIntegerField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="CorporateAction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("dividend", "Dividend"),
                            ("advance_dividend", "Advance dividend"),
                            ("capital_repayment", "Repayment of capital"),
                            ("distribution", "Distribution of income"),
                            ("share_dividend", "Dividend in shares"),
                            ("advance_share_dividend", "Advance dividend in shares"),
                            ("rights_issue", "Rights issue"),
                            ("split", "Split"),
                            ("reverse_split", "Reverse split"),
                            ("spin_off", "Spin-off"),
                            ("bonus", "Bonus shares"),
                        ],
                        max_length=32,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("scheduled", "Scheduled"),
                            ("applied", "Applied"),
                            ("waived", "Waived"),
                            ("replaced", "Replaced by a correction"),
                            ("lapsed", "Not applied"),
                        ],
                        default="scheduled",
                        max_length=16,
                    ),
                ),
                (
                    "record_day",
                    models.DateField(help_text="For a split, the day of the exchange of shares."),
                ),
                ("payment_day", models.DateField(null=True)),
                ("last_day", models.DateField(help_text="The last session with the right.")),
                ("ex_day", models.DateField(help_text="The first session without it.")),
                (
                    "amount",
                    models.BigIntegerField(
                        help_text="The payout or issue price of one share.", null=True
                    ),
                ),
                ("currency", models.CharField(max_length=3)),
                ("shares", models.BigIntegerField(default=1)),
                ("new_shares", models.BigIntegerField(default=1)),
                ("scaled_factor", models.BigIntegerField(default=100000000)),
                ("waived", models.JSONField(default=list)),
                ("waiver_reason", models.TextField(blank=True)),
                ("sent_digest", models.CharField(blank=True, max_length=64)),
                ("new_shares_listed_on", models.DateField(null=True)),
                (
                    "adjustment",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.priceadjustment",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corporate_actions",
                        to="trading.instrument",
                    ),
                ),
                (
                    "resolution",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.resolution",
                    ),
                ),
                (
                    "rights",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
                (
                    "weekly_auctions",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="trading.classchange",
                    ),
                ),
            ],
            options={
                "ordering": ["-ex_day", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind_key", models.CharField(max_length=40)),
                ("title", models.CharField(max_length=300)),
                ("period_end", models.DateField(null=True)),
                ("typed", models.JSONField(default=dict)),
                ("files", models.JSONField(default=dict)),
                ("values", models.JSONField(default=dict)),
                ("lines", models.JSONField(default=list)),
                (
                    "meant_for",
                    models.DateTimeField(help_text="When it was first to be released.", null=True),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("serial", models.PositiveIntegerField()),
                ("published_at", models.DateTimeField(db_index=True)),
                ("search_text", models.TextField()),
                (
                    "urgency",
                    models.TextField(blank=True, help_text="Why it came out of hours. Not public."),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="issuers.report",
                    ),
                ),
                (
                    "issuer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "sent_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-published_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Duty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind_key", models.CharField(max_length=40)),
                ("title", models.CharField(max_length=300)),
                ("period_end", models.DateField(null=True)),
                ("due_on", models.DateField(db_index=True)),
                ("source", models.CharField(max_length=200)),
                (
                    "announced_for",
                    models.DateField(help_text="The day in the issuer's timetable.", null=True),
                ),
                ("met_on", models.DateField(null=True)),
                ("reminded_on", models.DateField(null=True)),
                ("waiver", models.TextField(blank=True, help_text="Why it is no longer owed.")),
                (
                    "case",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "issuer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.resolution",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="duties",
                        to="issuers.report",
                    ),
                ),
            ],
            options={
                "ordering": ["due_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("kind_key", models.CharField(max_length=40)),
                ("title", models.CharField(max_length=300)),
                ("period_end", models.DateField(null=True)),
                ("typed", models.JSONField(default=dict)),
                ("files", models.JSONField(default=dict)),
                ("values", models.JSONField(default=dict)),
                ("lines", models.JSONField(default=list)),
                (
                    "meant_for",
                    models.DateTimeField(help_text="When it was first to be released.", null=True),
                ),
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("opened_at", models.DateTimeField(default=exchange.clock.now)),
                ("release_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "issuer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "sent_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="issuers.report",
                    ),
                ),
            ],
            options={
                "ordering": ["-opened_at"],
            },
        ),
        migrations.CreateModel(
            name="TableDuty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "due_at",
                    models.DateTimeField(help_text="Null if no more tables are owed.", null=True),
                ),
                (
                    "resumes_at",
                    models.DateTimeField(help_text="After the last late table.", null=True),
                ),
                ("reminded", models.BooleanField(default=False)),
                (
                    "announced",
                    models.BooleanField(default=False, help_text="That this deadline was missed."),
                ),
                ("reviewed_on", models.DateField(null=True)),
                (
                    "instrument",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="table_duty",
                        to="trading.instrument",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.UniqueConstraint(
                fields=("issuer", "year", "serial"), name="one_report_a_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="duty",
            constraint=models.UniqueConstraint(
                condition=models.Q(("order", None)),
                fields=("issuer", "kind_key", "period_end"),
                name="one_duty_a_period",
            ),
        ),
    ]
