import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import exchange.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("board", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Progress",
            fields=[
                ("reader", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("position", models.BigIntegerField(default=0)),
                ("state", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="Agreement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("market_maker", "Market maker"),
                            ("issuer_market_maker", "Issuer's market maker"),
                        ],
                        max_length=30,
                    ),
                ),
                ("market", models.CharField(max_length=32)),
                ("isin", models.CharField(db_index=True, max_length=12)),
                ("terms", models.JSONField(help_text="An `Obligation`.")),
                (
                    "liquid",
                    models.BooleanField(
                        default=False, help_text="On the list of Detailed Rules IV § 36b."
                    ),
                ),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(null=True)),
                ("suspended", models.BooleanField(default=False)),
                ("announced_end", models.BooleanField(default=False)),
                (
                    "instrument",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="trading.instrument",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="trading.participant",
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
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="BrokerBar",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_day", models.DateField(null=True)),
                ("lifted_on", models.DateField(null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bars",
                        to=settings.AUTH_USER_MODEL,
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
            ],
        ),
        migrations.CreateModel(
            name="ClientFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "client",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="file",
                        to="trading.client",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LegalText",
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
                            ("restrictions", "Restrictions on the shares (Annex 14)"),
                            ("declaration", "The member's declaration (Annex 15)"),
                        ],
                        max_length=20,
                    ),
                ),
                ("content", models.BinaryField()),
                ("uploaded_at", models.DateTimeField(default=exchange.clock.now)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("investment_firm", "Investment firm"),
                            ("foreign_firm", "Foreign investment firm with no brokerage in Poland"),
                            (
                                "depository_participant",
                                "Other entity that takes part in the depository",
                            ),
                            ("other", "Other entity"),
                        ],
                        max_length=30,
                    ),
                ),
                ("admitted_on", models.DateField(null=True)),
                (
                    "scope",
                    models.JSONField(
                        help_text="What is granted. Trading in it awaits a start date."
                    ),
                ),
                ("started_on", models.DateField(null=True)),
                (
                    "ended_on",
                    models.DateField(help_text="The first day without membership.", null=True),
                ),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("resigned", "Resigned"),
                            ("lapsed", "Admission lapsed"),
                            ("excluded", "Excluded"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "lapse_motion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "participant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="membership",
                        to="trading.participant",
                    ),
                ),
                (
                    "resolution",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.resolution",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MemberSuspension",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ground", models.CharField(max_length=20)),
                ("scope", models.JSONField(help_text="None for everything.", null=True)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField(null=True)),
                ("lifted_on", models.DateField(null=True)),
                (
                    "exclusion_motion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="suspensions",
                        to="trading.participant",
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
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Qualification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("licence", models.CharField(blank=True, max_length=40)),
                ("verified_on", models.DateField()),
                (
                    "person",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="qualification",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "verified_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RegulationSRight",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(help_text="A suspension by the Board moves it.")),
                ("ended_on", models.DateField(null=True)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "participant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="regulation_s",
                        to="trading.participant",
                    ),
                ),
                (
                    "restricted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
            ],
            options={
                "ordering": ["participant"],
            },
        ),
        migrations.CreateModel(
            name="Relief",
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
                            ("stress", "Stressed market conditions"),
                            ("exceptional", "Exceptional circumstances"),
                            ("exemption", "Exemption"),
                            ("suspension", "Suspension of the agreement"),
                        ],
                        max_length=20,
                    ),
                ),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(null=True)),
                ("reason", models.TextField()),
                ("source", models.CharField(max_length=80)),
                (
                    "agreement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reliefs",
                        to="members.agreement",
                    ),
                ),
                (
                    "declared_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["-starts_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Algorithm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.BigIntegerField(verbose_name="short code")),
                ("identifier", models.CharField(max_length=50, verbose_name="long code")),
                ("notified_on", models.DateField()),
                ("ended_on", models.DateField(null=True)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="algorithms",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["participant", "code"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("participant", "code"), name="one_algorithm_a_code"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "identity",
                    models.CharField(
                        help_text="A digest that is the same for a person's accounts at any firm.",
                        max_length=64,
                    ),
                ),
                ("licence", models.CharField(blank=True, max_length=40)),
                ("issued_on", models.DateField()),
                ("ended_on", models.DateField(null=True)),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="trading.participant",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to=settings.AUTH_USER_MODEL,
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
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("ended_on", None)),
                        fields=("identity",),
                        name="a_broker_has_one_employer",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("ended_on", None)),
                        fields=("person",),
                        name="certified_once",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ClientReview",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reviews",
                        to="trading.client",
                    ),
                ),
            ],
            options={
                "ordering": ["-year"],
                "constraints": [
                    models.UniqueConstraint(fields=("client", "year"), name="one_review_a_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="CodeGap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("short_code", models.BigIntegerField()),
                ("first_used_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("reminded", models.BooleanField(default=False)),
                ("escalated", models.BooleanField(default=False)),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="code_gaps",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["due_at", "short_code", "pk"],
                "indexes": [
                    models.Index(
                        fields=["closed_at", "due_at"], name="members_cod_closed__13b1f1_idx"
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("participant", "short_code"), name="one_gap_a_code"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="LongCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("short_code", models.BigIntegerField()),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("entity", "Legal entity"),
                            ("person", "Natural person"),
                            ("algorithm", "Algorithm"),
                        ],
                        max_length=20,
                    ),
                ),
                ("sealed", models.BinaryField()),
                ("provided_at", models.DateTimeField(default=exchange.clock.now)),
                (
                    "corrected_at",
                    models.DateTimeField(help_text="When a later row replaced it.", null=True),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="long_codes",
                        to="trading.participant",
                    ),
                ),
                (
                    "provided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["short_code", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("corrected_at", None)),
                        fields=("participant", "short_code"),
                        name="a_short_code_has_one_long_code",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Presence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("required_percent", models.PositiveSmallIntegerField()),
                ("exempt_ms", models.BigIntegerField(default=0)),
                (
                    "due_ms",
                    models.BigIntegerField(default=0, help_text="Session time with an obligation."),
                ),
                ("stressed_ms", models.BigIntegerField(default=0)),
                (
                    "quoted_ms",
                    models.BigIntegerField(default=0, help_text="With a bid and an offer."),
                ),
                ("sized_ms", models.BigIntegerField(default=0)),
                ("tight_ms", models.BigIntegerField(default=0)),
                (
                    "present_ms",
                    models.BigIntegerField(
                        default=0, help_text="With both the size and the spread."
                    ),
                ),
                ("auctions", models.PositiveSmallIntegerField(default=0)),
                ("auctions_attended", models.PositiveSmallIntegerField(default=0)),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="members.agreement",
                    ),
                ),
            ],
            options={
                "ordering": ["-day", "-pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("agreement", "day"), name="one_row_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="ScopePeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("scope", models.JSONField()),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scope_periods",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("participant", "first_day"), name="one_scope_a_day"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SupervisorEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("licence", models.CharField(blank=True, max_length=40)),
                ("phone", models.CharField(max_length=40)),
                ("entered_on", models.DateField()),
                ("struck_on", models.DateField(null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supervisor_entries",
                        to=settings.AUTH_USER_MODEL,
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
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("struck_on", None)),
                        fields=("person",),
                        name="on_the_list_once",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Terminal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("location", models.CharField(blank=True, max_length=200)),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="terminals",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["participant_id", "number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("participant", "number"), name="one_terminal_a_number"
                    )
                ],
            },
        ),
    ]
