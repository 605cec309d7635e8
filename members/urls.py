from members.access import urls as access

app_name = "members"
urlpatterns = [*access.PAGES]
