from members.models.access import Algorithm, ClientFile, ClientReview, LegalText, RegulationSRight

__all__ = ["Algorithm", "ClientFile", "ClientReview", "LegalText", "RegulationSRight"]
