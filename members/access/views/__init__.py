"""The pages of supervising brokers, sponsored clients and the staff who oversee them."""
