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
            name="ClearingFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("issued_at", models.DateTimeField(default=exchange.clock.now)),
                ("trades", models.BigIntegerField(help_text="With the cancelled ones.")),
                ("cancelled", models.BigIntegerField()),
                ("last_trade", models.BigIntegerField()),
                (
                    "batch",
                    models.BigIntegerField(
                        help_text="The journal's last batch when it was reconciled."
                    ),
                ),
                (
                    "differences",
                    models.JSONField(default=list, help_text="From the journal. They withhold it."),
                ),
                ("sha256", models.CharField(max_length=64)),
                ("compressed", models.BinaryField()),
            ],
            options={
                "ordering": ["-day", "-version"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("day", "version"), name="one_clearing_file_a_version"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ContractNote",
            fields=[
                (
                    "number",
                    models.BigIntegerField(
                        help_text="Twice the trade's number, less one for the buyer.",
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("trade_number", models.BigIntegerField(db_index=True)),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("continuous", "Continuous trading"),
                            ("auction", "Auction"),
                            ("at_last", "Trading at last"),
                            ("cross", "Cross trade"),
                            ("block", "Block trade"),
                            ("biso", "Buy-in or sell-out"),
                            ("tender", "Tender offer"),
                            ("buy_back", "Buy-back"),
                        ],
                        max_length=16,
                    ),
                ),
                ("member", models.CharField(max_length=64)),
                (
                    "client",
                    models.CharField(
                        blank=True, help_text="A sponsored client's code.", max_length=64
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[
                            ("client", "Client"),
                            ("own", "Own account"),
                            ("matched_principal", "Matched principal"),
                            ("market_maker", "Market maker"),
                            ("issuer_market_maker", "Issuer's market maker"),
                        ],
                        max_length=32,
                    ),
                ),
                ("order_number", models.BigIntegerField()),
                ("order_id", models.CharField(max_length=80)),
                ("order_ms", models.BigIntegerField()),
                ("isin", models.CharField(max_length=12)),
                ("currency", models.CharField(max_length=3)),
                ("at_ms", models.BigIntegerField()),
                ("day", models.DateField(db_index=True)),
                ("settles_on", models.DateField()),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("par", models.BigIntegerField(null=True)),
                (
                    "factor",
                    models.CharField(blank=True, help_text="The indexation ratio.", max_length=40),
                ),
                (
                    "accrued",
                    models.BigIntegerField(
                        help_text="On one bond. Null without a table.", null=True
                    ),
                ),
                (
                    "unit_price",
                    models.BigIntegerField(help_text="What one instrument settles for."),
                ),
                ("amount", models.BigIntegerField()),
                ("cancelled_ms", models.BigIntegerField(null=True)),
                (
                    "instrument",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                        to_field="symbol",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Cancellation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                (
                    "variant",
                    models.CharField(
                        choices=[
                            ("book", "Trades in the order book"),
                            ("block", "A block trade"),
                            ("bondspot", "Trades on BondSpot"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "With the chair"),
                            ("announced", "Consent sought"),
                            ("cancelled", "Trades cancelled"),
                            ("refused", "Refused"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="applied",
                        max_length=16,
                    ),
                ),
                ("order_qty", models.BigIntegerField()),
                ("order_limit", models.BigIntegerField(null=True)),
                (
                    "mistake",
                    models.CharField(
                        choices=[
                            ("limit", "Wrong limit price"),
                            ("volume", "Wrong volume"),
                            ("side", "Wrong side or type of order"),
                            ("instrument", "Wrong instrument"),
                        ],
                        max_length=16,
                    ),
                ),
                ("clearing_account", models.CharField(blank=True, max_length=40)),
                ("client_statement", models.TextField(blank=True)),
                ("explanation", models.TextField(blank=True)),
                (
                    "question",
                    models.TextField(blank=True, help_text="The chair's, until it is answered."),
                ),
                ("applied_at", models.DateTimeField(default=exchange.clock.now)),
                ("range_low", models.BigIntegerField(null=True)),
                ("range_high", models.BigIntegerField(null=True)),
                (
                    "trades",
                    models.JSONField(
                        default=list, help_text="The numbers of those affected, in order."
                    ),
                ),
                ("announced_at", models.DateTimeField(null=True)),
                ("consent_by", models.DateTimeField(null=True)),
                (
                    "consented_at",
                    models.DateTimeField(help_text="When enough parties had agreed.", null=True),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("grounds", models.TextField(blank=True)),
                (
                    "applied_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "board_case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.case",
                    ),
                ),
                (
                    "suspended_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "note",
                    models.ForeignKey(
                        help_text="Of the order's first trade.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="posttrade.contractnote",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Dispute",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filed_at", models.DateTimeField(default=exchange.clock.now)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("mediation_asked", "Mediation proposed"),
                            ("mediation", "In mediation"),
                            ("board", "With the Board"),
                            ("settled", "Settled"),
                            ("closed", "Closed"),
                        ],
                        max_length=16,
                    ),
                ),
                ("mediation_until", models.DateTimeField(null=True)),
                ("proposal", models.TextField(blank=True)),
                ("accepted_by", models.JSONField(default=list, help_text="Member codes.")),
                (
                    "applicant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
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
                    "note",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="posttrade.contractnote",
                    ),
                ),
                (
                    "respondent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="DisputeEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "member",
                    models.CharField(
                        blank=True, help_text="Empty for the exchange.", max_length=64
                    ),
                ),
                ("at", models.DateTimeField(default=exchange.clock.now)),
                ("title", models.CharField(max_length=200)),
                ("text", models.TextField(blank=True)),
                (
                    "dispute",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="posttrade.dispute",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Objection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("raised_at", models.DateTimeField(default=exchange.clock.now)),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                (
                    "answered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "note",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="objection",
                        to="posttrade.contractnote",
                    ),
                ),
                (
                    "raised_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("member", models.CharField(db_index=True, max_length=64)),
                (
                    "volume",
                    models.BigIntegerField(help_text="What it bought and sold in those trades."),
                ),
                ("has_veto", models.BooleanField()),
                ("consents", models.BooleanField(null=True)),
                ("remarks", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                (
                    "cancellation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parties",
                        to="posttrade.cancellation",
                    ),
                ),
            ],
            options={
                "ordering": ["-volume", "member"],
            },
        ),
        migrations.AddIndex(
            model_name="contractnote",
            index=models.Index(fields=["member", "number"], name="posttrade_c_member_5ca0b2_idx"),
        ),
        migrations.AddIndex(
            model_name="contractnote",
            index=models.Index(
                fields=["member", "settles_on"], name="posttrade_c_member_41ac17_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.UniqueConstraint(
                fields=("cancellation", "member"), name="a_party_counts_once"
            ),
        ),
    ]
