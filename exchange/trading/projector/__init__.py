"""The projector derives the order, trade and candle tables from the journal, at its own pace."""
