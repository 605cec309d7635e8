from members.access import api_urls as access

urlpatterns = [*access.ENDPOINTS]
