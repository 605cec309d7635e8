"""The public record of each class's trading parameters, on any date."""
