from django.urls import path
from rest_framework.routers import SimpleRouter

from exchange.accounts.api import organisations, people

router = SimpleRouter()
router.register("organisations", organisations.Organisations, "organisation")
router.register("people", people.People, "person")
router.register("invitations", people.Invitations, "invitation")
router.register("keys", people.Keys, "key")

urlpatterns = [
    path("me/", people.Me.as_view(), name="me"),
    path("sign-up/", organisations.SignUp.as_view(), name="sign-up"),
    path("invitations/accept/", people.Join.as_view(), name="invitation-accept"),
    path("audit/", people.AuditTrail.as_view(), name="audit"),
    *router.urls,
]
