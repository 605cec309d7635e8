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
            name="BillingState",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "trades_to",
                    models.BigIntegerField(
                        default=0, help_text="Trades up to it have been charged."
                    ),
                ),
                ("ran_at", models.DateTimeField(null=True)),
                (
                    "obstacles",
                    models.JSONField(default=list, help_text="What the last run had to wait for."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BlockCorrection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("settles_on", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Waiting for the other party"),
                            ("agreed", "Waiting for a decision"),
                            ("approved", "Waiting for the new orders"),
                            ("refused", "Refused"),
                            ("done", "Corrected"),
                            ("lapsed", "Lapsed"),
                        ],
                        default="applied",
                        max_length=16,
                    ),
                ),
                ("due_at", models.DateTimeField(help_text="Of the next step.")),
                (
                    "is_late",
                    models.BooleanField(default=False, help_text="Then the Board decides."),
                ),
                ("ruling", models.CharField(blank=True, max_length=500)),
                ("new_trade_number", models.BigIntegerField(null=True)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="WatchCursor",
            fields=[
                ("shard", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("sequence", models.BigIntegerField(default=0)),
                ("memory", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="BlockConsent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("day", models.DateField()),
                ("settles_on", models.DateField()),
                (
                    "buyer",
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
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BlockMinimum",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("value", models.BigIntegerField()),
                (
                    "liquidity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("public", "Liquid: Treasury, local government or covered bonds"),
                            ("corporate", "Liquid: other bonds"),
                            ("etc_etn", "Liquid: ETC or ETN"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="block_minimums",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["-first_day", "-pk"],
            },
        ),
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
            name="CorrectionApplication",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reasons", models.TextField()),
                ("client_reasons", models.TextField(blank=True)),
                ("made_at", models.DateTimeField()),
                (
                    "correction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="applications",
                        to="posttrade.blockcorrection",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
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
            name="FeeAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "currency",
                    models.CharField(
                        choices=[("PLN", "Złoty"), ("EUR", "Euro")], default="PLN", max_length=3
                    ),
                ),
                ("member_elsewhere", models.BooleanField(default=False)),
                ("shared_terminals", models.PositiveSmallIntegerField(default=0)),
                (
                    "organisation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fee_account",
                        to="accounts.organisation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FeeWaiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("market", models.CharField(max_length=32)),
                ("fees", models.JSONField()),
                ("scaled_percent", models.BigIntegerField()),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                (
                    "organisation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Indication",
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
                            ("block", "Block trade"),
                            ("biso", "Buy-in or sell-out"),
                            ("tender", "Tender offer"),
                            ("buy_back", "Buy-back"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4),
                ),
                (
                    "client",
                    models.CharField(
                        blank=True, help_text="A sponsored client's code.", max_length=16
                    ),
                ),
                ("origin", models.JSONField(help_text="The fields of `engine.terms.Origin`.")),
                ("entered_at", models.DateTimeField(default=exchange.clock.now)),
                ("expires_at", models.DateTimeField(db_index=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Being checked"),
                            ("open", "Open"),
                            ("matched", "Being traded"),
                            ("traded", "Traded"),
                            ("withdrawn", "Withdrawn"),
                            ("declined", "Declined"),
                            ("refused", "Refused"),
                            ("lapsed", "Lapsed"),
                        ],
                        default="pending",
                        max_length=16,
                    ),
                ),
                (
                    "refusal",
                    models.JSONField(
                        help_text="In the API's shape. For the sender alone.", null=True
                    ),
                ),
                ("qty", models.BigIntegerField(null=True)),
                ("price", models.BigIntegerField(null=True)),
                ("settles_on", models.DateField(null=True)),
                ("anonymous", models.BooleanField()),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("shortfall", "We lack the instruments to settle a trade"),
                            ("wrong_sale", "We sold against a client's order and must buy back"),
                            ("unconfirmed", "A client has not confirmed a trade"),
                            ("clearing", "The central counterparty is closing out a settlement"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "decision",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.decision",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Invoice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("serial", models.PositiveIntegerField()),
                ("title", models.CharField(max_length=200)),
                ("issued_on", models.DateField()),
                ("due_on", models.DateField()),
                ("seller", models.JSONField()),
                ("buyer", models.JSONField()),
                ("lines", models.JSONField()),
                (
                    "currency",
                    models.CharField(choices=[("PLN", "Złoty"), ("EUR", "Euro")], max_length=3),
                ),
                ("total", models.BigIntegerField(help_text="In the invoice's currency.")),
                ("total_pln", models.BigIntegerField()),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invoices",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["-year", "-serial"],
            },
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(help_text="What is charged for.", max_length=100)),
                ("market", models.CharField(max_length=32)),
                (
                    "fee",
                    models.CharField(
                        choices=[
                            ("trade", "Trades"),
                            ("block", "Block trades"),
                            ("market_making", "Trades as a market maker"),
                            ("membership", "Membership"),
                            ("first_terminal", "First terminal"),
                            ("further_terminal", "Further terminal"),
                            ("cancellation_request", "Application to cancel a trade"),
                            ("cancellation", "Cancellation of a trade"),
                            ("resignation", "Application to resign"),
                            ("listing", "Listing"),
                            ("par_reduction", "Reduction of the par value"),
                        ],
                        db_index=True,
                        max_length=32,
                    ),
                ),
                ("arose_on", models.DateField()),
                (
                    "invoice_from",
                    models.DateField(help_text="From this day it gets an invoice of its own."),
                ),
                ("trade_number", models.BigIntegerField(db_index=True, null=True)),
                (
                    "basis",
                    models.BigIntegerField(
                        help_text="A trade's value, or a period's price.", null=True
                    ),
                ),
                (
                    "months",
                    models.JSONField(
                        default=list, help_text="Those of its period that are owed for."
                    ),
                ),
                (
                    "gross",
                    models.BigIntegerField(
                        help_text="All that is owed for the thing, before waivers."
                    ),
                ),
                ("net", models.BigIntegerField(help_text="The same after waivers.")),
                (
                    "amount",
                    models.BigIntegerField(help_text="`net`, less what earlier rows charged."),
                ),
                (
                    "heading",
                    models.CharField(help_text="The title of its invoice.", max_length=200),
                ),
                (
                    "text",
                    models.CharField(
                        help_text="The line of the invoice that includes it.", max_length=300
                    ),
                ),
                ("working", models.TextField(blank=True)),
                ("source", models.CharField(max_length=200)),
                ("detail", models.CharField(blank=True, max_length=200)),
                (
                    "corrects",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="correction",
                        to="posttrade.charge",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "invoice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charges",
                        to="posttrade.invoice",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="InvoicePayment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("paid_on", models.DateField()),
                (
                    "invoice",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payment",
                        to="posttrade.invoice",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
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
            name="OrderRatio",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("member", models.CharField(max_length=64)),
                ("symbol", models.CharField(max_length=32)),
                ("market_making", models.BooleanField()),
                ("orders", models.BigIntegerField(default=0)),
                ("ordered_volume", models.BigIntegerField(default=0)),
                (
                    "executed",
                    models.BigIntegerField(
                        default=0, help_text="Orders executed in whole or in part."
                    ),
                ),
                ("executed_volume", models.BigIntegerField(default=0)),
                ("number_limit", models.BigIntegerField()),
                ("volume_limit", models.BigIntegerField()),
                ("exceeded", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["-day", "-exceeded", "member", "symbol", "market_making"],
                "indexes": [
                    models.Index(fields=["member", "day"], name="posttrade_o_member_06383b_idx")
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("day", "symbol", "member", "market_making"), name="one_ratio_a_day"
                    )
                ],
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
        migrations.CreateModel(
            name="PurchaseOffer",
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
                        choices=[("tender", "Tender offer"), ("buy_back", "Buy-back")],
                        max_length=16,
                    ),
                ),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("in_exchange", models.CharField(blank=True, max_length=300)),
                ("opens_at", models.DateTimeField()),
                ("closes_at", models.DateTimeField()),
                ("settles_on", models.DateField()),
                ("objections_until", models.DateTimeField()),
                ("objection", models.CharField(blank=True, max_length=500)),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["-opens_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="OfferLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("orders", models.PositiveIntegerField()),
                ("qty", models.BigIntegerField()),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
                (
                    "offer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="posttrade.purchaseoffer",
                    ),
                ),
            ],
            options={
                "ordering": ["member__code"],
            },
        ),
        migrations.CreateModel(
            name="RatioLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("market", models.CharField(max_length=32)),
                ("first_day", models.DateField()),
                ("by_number", models.BigIntegerField()),
                ("by_volume", models.BigIntegerField()),
                ("makers_by_number", models.BigIntegerField()),
                ("makers_by_volume", models.BigIntegerField()),
                (
                    "resolution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.resolution",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "pk"],
            },
        ),
        migrations.CreateModel(
            name="SpecialOrder",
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
                            ("block", "Block trade"),
                            ("biso", "Buy-in or sell-out"),
                            ("tender", "Tender offer"),
                            ("buy_back", "Buy-back"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4),
                ),
                (
                    "client",
                    models.CharField(
                        blank=True, help_text="A sponsored client's code.", max_length=16
                    ),
                ),
                ("origin", models.JSONField(help_text="The fields of `engine.terms.Origin`.")),
                ("entered_at", models.DateTimeField(default=exchange.clock.now)),
                ("expires_at", models.DateTimeField(db_index=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Being checked"),
                            ("open", "Open"),
                            ("matched", "Being traded"),
                            ("traded", "Traded"),
                            ("withdrawn", "Withdrawn"),
                            ("declined", "Declined"),
                            ("refused", "Refused"),
                            ("lapsed", "Lapsed"),
                        ],
                        default="pending",
                        max_length=16,
                    ),
                ),
                (
                    "refusal",
                    models.JSONField(
                        help_text="In the API's shape. For the sender alone.", null=True
                    ),
                ),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("settles_on", models.DateField()),
                ("addressee_client", models.CharField(blank=True, max_length=16)),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The sender's own.", max_length=64),
                ),
                (
                    "anonymous",
                    models.BooleanField(default=False, help_text="It hides the other side's name."),
                ),
                ("trade_number", models.BigIntegerField(db_index=True, null=True)),
                ("traded_at", models.DateTimeField(null=True)),
                (
                    "accepts",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acceptances",
                        to="posttrade.specialorder",
                    ),
                ),
                (
                    "addressee",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
                (
                    "consent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="posttrade.blockconsent",
                    ),
                ),
                (
                    "correction",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="new_orders",
                        to="posttrade.blockcorrection",
                    ),
                ),
                (
                    "decision",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.decision",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "indication",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="responses",
                        to="posttrade.indication",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.instrument",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
                (
                    "offer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="posttrade.purchaseoffer",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="blockcorrection",
            name="order",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrected_by",
                to="posttrade.specialorder",
            ),
        ),
        migrations.CreateModel(
            name="TariffChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("market", models.CharField(max_length=32)),
                (
                    "fee",
                    models.CharField(
                        choices=[
                            ("trade", "Trades"),
                            ("block", "Block trades"),
                            ("market_making", "Trades as a market maker"),
                            ("membership", "Membership"),
                            ("first_terminal", "First terminal"),
                            ("further_terminal", "Further terminal"),
                            ("cancellation_request", "Application to cancel a trade"),
                            ("cancellation", "Cancellation of a trade"),
                            ("resignation", "Application to resign"),
                            ("listing", "Listing"),
                            ("par_reduction", "Reduction of the par value"),
                        ],
                        max_length=32,
                    ),
                ),
                ("start", models.DateField()),
                ("figures", models.JSONField()),
                (
                    "resolution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="board.resolution",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "pattern",
                    models.CharField(
                        choices=[
                            ("self_trade", "Self-trade"),
                            ("marking_the_close", "Marking the close"),
                            ("layering", "Layering"),
                            ("ratio", "Order-to-trade ratio"),
                        ],
                        max_length=32,
                    ),
                ),
                ("day", models.DateField()),
                ("member", models.CharField(max_length=64)),
                ("symbol", models.CharField(max_length=32)),
                ("occurrences", models.PositiveIntegerField(default=0)),
                ("evidence", models.JSONField(default=list, help_text="The first occurrences.")),
                ("raised_at", models.DateTimeField(default=exchange.clock.now)),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("explained", "No breach found"),
                            ("taken_up", "Taken up with the member"),
                            ("breach", "Reported as a significant breach"),
                            ("suspected", "Reported as suspected market abuse"),
                        ],
                        max_length=16,
                    ),
                ),
                ("reasons", models.TextField(blank=True)),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "closed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="alerts",
                        to="board.regulatornotice",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("outcome", "")),
                        fields=("day", "symbol", "member", "pattern"),
                        name="one_open_alert_of_a_pattern",
                    )
                ],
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
            model_name="correctionapplication",
            constraint=models.UniqueConstraint(
                fields=("correction", "member"), name="an_application_a_party"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(
                fields=("year", "serial"), name="one_invoice_a_number"
            ),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(
                condition=models.Q(("invoice", None), models.Q(("amount", 0), _negated=True)),
                fields=["organisation"],
                name="charges_to_invoice",
            ),
        ),
        migrations.AddConstraint(
            model_name="charge",
            constraint=models.UniqueConstraint(
                condition=models.Q(("corrects", None)),
                fields=("organisation", "key"),
                name="charged_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.UniqueConstraint(
                fields=("cancellation", "member"), name="a_party_counts_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="offerline",
            constraint=models.UniqueConstraint(fields=("offer", "member"), name="a_line_a_member"),
        ),
        migrations.AddConstraint(
            model_name="specialorder",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "refused"), _negated=True),
                fields=("accepts",),
                name="an_order_is_accepted_once",
            ),
        ),
    ]
