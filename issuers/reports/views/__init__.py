"""The pages of reports and duties."""
