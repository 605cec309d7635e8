from django.urls import path
from rest_framework.routers import SimpleRouter

from exchange.posttrade.fees import api, views

PAGES = [
    path("fees/", views.schedule, name="fees"),
    path("invoices/", views.invoices, name="invoices"),
    path("invoices/bill/", views.bill, name="bill"),
    path("invoices/settings/", views.choose_account, name="fee-accounts"),
    path("invoices/settings/<int:pk>/", views.account, name="fee-account"),
    path("invoices/<int:pk>/", views.invoice, name="invoice"),
    path("invoices/<int:pk>/payment/", views.payment, name="invoice-payment"),
    path("invoices/<int:pk>/pdf/", views.invoice_pdf, name="invoice-pdf"),
    path("invoices/<int:pk>/charges/", views.invoice_charges, name="invoice-charges"),
]

_router = SimpleRouter()
_router.register("invoices", api.InvoiceViewSet, "invoice")
_router.register("fee-accounts", api.FeeAccountViewSet, "fee-account")
ENDPOINTS = [path("fees/", api.FeeScheduleView.as_view(), name="fee-schedule"), *_router.urls]
