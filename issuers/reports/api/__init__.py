"""The endpoints of reports and duties."""
