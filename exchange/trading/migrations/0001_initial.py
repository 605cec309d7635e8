import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import exchange.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CalendarChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("open", models.BooleanField()),
                ("source", models.CharField(max_length=200)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Cursor",
            fields=[
                ("shard", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("sequence", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Outbox",
            fields=[
                ("shard", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("position", models.BigIntegerField(default=0)),
                ("calendar_digest", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="RuleAmendment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("class_key", models.CharField(max_length=64)),
                ("parameter", models.CharField(max_length=64)),
                ("value", models.JSONField()),
                ("effective", models.DateField()),
                ("source", models.CharField(max_length=200)),
            ],
            options={
                "ordering": ["effective", "id"],
            },
        ),
        migrations.CreateModel(
            name="Client",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.BigIntegerField(verbose_name="short code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("lei", models.CharField(max_length=20, verbose_name="LEI")),
                (
                    "markets",
                    models.JSONField(
                        blank=True, default=list, help_text="Empty for all the member's."
                    ),
                ),
                (
                    "kinds",
                    models.JSONField(
                        blank=True, default=list, help_text="Empty for all the member's."
                    ),
                ),
                ("regulation_s", models.BooleanField(default=False)),
                ("first_day", models.DateField(verbose_name="first day")),
                ("ended_on", models.DateField(blank=True, null=True)),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        help_text="Only a sponsored client has one, since only its people sign in.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sponsorships",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("symbol", models.CharField(max_length=32, unique=True, verbose_name="symbol")),
                ("isin", models.CharField(db_index=True, max_length=12, verbose_name="ISIN")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("market", models.CharField(max_length=32, verbose_name="market")),
                (
                    "class_key",
                    models.CharField(
                        help_text="The class in force.", max_length=64, verbose_name="class"
                    ),
                ),
                (
                    "currency",
                    models.CharField(default="PLN", max_length=3, verbose_name="currency"),
                ),
                ("reference", models.BigIntegerField(help_text="As of the latest trading day.")),
                ("issued", models.BigIntegerField(default=100000000, verbose_name="issue size")),
                (
                    "recounts",
                    models.PositiveIntegerField(
                        default=0, help_text="Splits and the like in `issued`."
                    ),
                ),
                ("par", models.BigIntegerField(blank=True, null=True, verbose_name="par value")),
                (
                    "first_day",
                    models.DateField(blank=True, null=True, verbose_name="first trading day"),
                ),
                (
                    "last_day",
                    models.DateField(blank=True, null=True, verbose_name="last trading day"),
                ),
                ("trading_unit", models.PositiveIntegerField(blank=True, null=True)),
                ("obligatory_unit", models.BigIntegerField(blank=True, null=True)),
                ("market_makers", models.JSONField(blank=True, default=list)),
                ("suspended_by_board", models.BooleanField(default=False)),
                ("excluded_on", models.DateField(blank=True, null=True)),
                ("timeline_digest", models.CharField(editable=False, max_length=64)),
                (
                    "issuer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["symbol"],
            },
        ),
        migrations.CreateModel(
            name="ClassChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField()),
                ("class_key", models.CharField(blank=True, max_length=64)),
                ("band", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("source", models.CharField(blank=True, max_length=200)),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="class_changes",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["start", "id"],
            },
        ),
        migrations.CreateModel(
            name="Candle",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "interval",
                    models.CharField(choices=[("1m", "1 minute"), ("1d", "1 day")], max_length=2),
                ),
                ("start_ms", models.BigIntegerField()),
                (
                    "imported",
                    models.BooleanField(
                        default=False,
                        help_text="History from outside the journal, which a rebuild keeps.",
                    ),
                ),
                ("open", models.BigIntegerField()),
                ("high", models.BigIntegerField()),
                ("low", models.BigIntegerField()),
                ("close", models.BigIntegerField()),
                ("volume", models.BigIntegerField()),
                ("turnover", models.BigIntegerField()),
                (
                    "instrument",
                    models.ForeignKey(
                        db_column="symbol",
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="candles",
                        to="trading.instrument",
                        to_field="symbol",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="InterestTable",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("isin", models.CharField(max_length=12)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("record_day", models.DateField(blank=True, null=True)),
                (
                    "rate",
                    models.BigIntegerField(
                        blank=True, help_text="Percent a year, scaled.", null=True
                    ),
                ),
                (
                    "figures",
                    models.JSONField(help_text="Accrued interest, par and factor by day, or null."),
                ),
                ("drafted", models.BooleanField(default=False)),
                ("published_at", models.DateTimeField(default=exchange.clock.now)),
                (
                    "published_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "id"],
            },
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        help_text="What placed it, such as `action:7`.", max_length=64
                    ),
                ),
                ("code", models.CharField(max_length=8)),
                ("explanation", models.TextField()),
                ("source", models.CharField(blank=True, max_length=200)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField(blank=True, null=True)),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "id"],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("number", models.BigIntegerField(primary_key=True, serialize=False)),
                ("member", models.CharField(max_length=64)),
                ("order_id", models.CharField(max_length=80)),
                ("accepted_ms", models.BigIntegerField()),
                ("updated_ms", models.BigIntegerField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("held", "Held"),
                            ("filled", "Filled"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                        ],
                        default="open",
                        max_length=16,
                    ),
                ),
                ("filled", models.BigIntegerField(default=0)),
                ("filled_value", models.BigIntegerField(default=0)),
                (
                    "annulled",
                    models.BigIntegerField(default=0, help_text="Its volume in cancelled trades."),
                ),
                (
                    "activated_ms",
                    models.BigIntegerField(help_text="When its stop was reached.", null=True),
                ),
                ("limit", models.BigIntegerField(null=True)),
                ("removal", models.CharField(blank=True, max_length=32)),
                ("held", models.JSONField(null=True)),
                ("side", models.CharField(max_length=4)),
                ("qty", models.BigIntegerField()),
                ("price", models.BigIntegerField(null=True)),
                ("type", models.CharField(max_length=16)),
                ("validity", models.CharField(max_length=8)),
                ("stop", models.BigIntegerField(null=True)),
                ("until_date", models.DateField(null=True)),
                ("until_ms", models.BigIntegerField(null=True)),
                ("min_qty", models.BigIntegerField(null=True)),
                ("display", models.BigIntegerField(null=True)),
                ("all_or_none", models.BooleanField()),
                ("account", models.CharField(max_length=32)),
                ("client_code", models.BigIntegerField(null=True)),
                ("decision_code", models.BigIntegerField(null=True)),
                ("execution_code", models.BigIntegerField(null=True)),
                ("broker_code", models.BigIntegerField(null=True)),
                ("electronic_access", models.BooleanField()),
                ("trader", models.CharField(max_length=64)),
                ("client", models.CharField(max_length=64)),
                ("connection", models.CharField(default="", max_length=32)),
                (
                    "instrument",
                    models.ForeignKey(
                        db_column="symbol",
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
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
            name="Participant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        max_length=12,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{2,12}\\Z", "Use 2 to 12 letters and digits."
                            )
                        ],
                        verbose_name="member code",
                    ),
                ),
                ("active", models.BooleanField(default=True)),
                (
                    "organisation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="participant",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="OrderLimits",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("order_qty", models.BigIntegerField(null=True)),
                ("order_value", models.BigIntegerField(null=True)),
                ("daily_value", models.BigIntegerField(null=True)),
                ("messages_a_second", models.PositiveIntegerField(null=True)),
                (
                    "rates",
                    models.JSONField(
                        default=dict, help_text="The scaled PLN price of other currencies."
                    ),
                ),
                (
                    "broker",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="limits",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "client",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="limits",
                        to="trading.client",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.participant",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="client",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="clients",
                to="trading.participant",
            ),
        ),
        migrations.CreateModel(
            name="PriceAdjustment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64)),
                ("last_day", models.DateField(help_text="The last day of the old prices.")),
                ("close", models.BigIntegerField()),
                (
                    "reference",
                    models.BigIntegerField(help_text="Null if trading was suspended.", null=True),
                ),
                ("issued", models.BigIntegerField()),
                ("applied_ms", models.BigIntegerField()),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="adjustments",
                        to="trading.instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["last_day", "id"],
            },
        ),
        migrations.CreateModel(
            name="Stop",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("exchange", "The exchange"),
                            ("member", "The member"),
                            ("client", "The client"),
                        ],
                        help_text="Who placed it.",
                        max_length=16,
                    ),
                ),
                (
                    "requester",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("nobody", "Nobody: the exchange's own initiative"),
                            ("supervisor", "The financial supervision authority"),
                            ("depository", "The National Depository"),
                            ("member", "The member"),
                            ("clearing_member", "The member's clearing member"),
                            ("client", "The sponsored client"),
                        ],
                        max_length=16,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("cancels_orders", models.BooleanField(default=True)),
                ("placed_at", models.DateTimeField(default=exchange.clock.now)),
                ("until", models.DateTimeField(null=True)),
                ("lifted_at", models.DateTimeField(null=True)),
                (
                    "broker",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stops",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stops",
                        to="trading.client",
                    ),
                ),
                (
                    "lifted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stops",
                        to="trading.participant",
                    ),
                ),
                (
                    "placed_by",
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
            name="Trade",
            fields=[
                ("number", models.BigIntegerField(primary_key=True, serialize=False)),
                ("at_ms", models.BigIntegerField()),
                ("price", models.BigIntegerField()),
                ("qty", models.BigIntegerField()),
                ("value", models.BigIntegerField()),
                ("kind", models.CharField(max_length=16)),
                ("aggressor", models.CharField(blank=True, max_length=4)),
                ("buy_number", models.BigIntegerField()),
                ("buy_member", models.CharField(max_length=64)),
                ("buy_id", models.CharField(max_length=80)),
                ("sell_number", models.BigIntegerField()),
                ("sell_member", models.CharField(max_length=64)),
                ("sell_id", models.CharField(max_length=80)),
                (
                    "settles_on",
                    models.DateField(help_text="As agreed for a special trade.", null=True),
                ),
                ("cancelled_ms", models.BigIntegerField(null=True)),
                (
                    "instrument",
                    models.ForeignKey(
                        db_column="symbol",
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trades",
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
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("shard", models.PositiveSmallIntegerField()),
                ("position", models.BigIntegerField()),
                ("decided_ms", models.BigIntegerField()),
                ("action", models.CharField(help_text="The command's tag.", max_length=32)),
                ("symbol", models.CharField(blank=True, db_index=True, max_length=64)),
                ("encoded_command", models.BinaryField()),
                ("reason", models.TextField(blank=True)),
                ("applied_ms", models.BigIntegerField(blank=True, null=True)),
                ("encoded_refusal", models.BinaryField(blank=True, null=True)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["shard", "position"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("shard", "position"), name="one_decision_a_position"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(
                condition=models.Q(("excluded_on", None)),
                fields=("isin", "market"),
                name="an_isin_is_listed_once_on_a_market",
            ),
        ),
        migrations.AddConstraint(
            model_name="candle",
            constraint=models.UniqueConstraint(
                fields=("instrument", "interval", "start_ms", "imported"),
                name="one_candle_a_period",
            ),
        ),
        migrations.AddIndex(
            model_name="interesttable",
            index=models.Index(fields=["isin", "last_day"], name="interest_by_isin"),
        ),
        migrations.AddConstraint(
            model_name="mark",
            constraint=models.UniqueConstraint(fields=("instrument", "key"), name="one_mark_a_key"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["member", "number"], name="trading_ord_member_5d800b_idx"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["member", "order_id"], name="trading_ord_member_9d2c06_idx"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                fields=["member", "status", "number"], name="trading_ord_member_60c65e_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="orderlimits",
            constraint=models.CheckConstraint(
                condition=models.Q(("client", None), ("broker", None), _connector="XOR"),
                name="limits_of_a_client_or_a_broker",
            ),
        ),
        migrations.AddConstraint(
            model_name="client",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_on", None)),
                fields=("participant", "code"),
                name="one_client_a_short_code",
            ),
        ),
        migrations.AddConstraint(
            model_name="priceadjustment",
            constraint=models.UniqueConstraint(
                fields=("instrument", "key"), name="one_adjustment_a_key"
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                fields=["instrument", "number"], name="trading_tra_symbol_34b48c_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["at_ms"], name="trading_tra_at_ms_bcf7c7_idx"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                fields=["buy_member", "number"], name="trading_tra_buy_mem_09acf2_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                fields=["sell_member", "number"], name="trading_tra_sell_me_e33ff7_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                condition=models.Q(("settles_on__isnull", False)),
                fields=["number"],
                name="special_trades",
            ),
        ),
    ]
