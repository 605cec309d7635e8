from django.urls import path

from members.access.views import clients, limits, notices, orders, stops

PAGES = [
    path("clients/", clients.index, name="clients"),
    path("clients/<int:pk>/", clients.detail, name="client"),
    path("clients/<int:pk>/end/", clients.end, name="end-client"),
    path("clients/<int:pk>/regulation-s/", clients.regulation_s, name="client-regulation-s"),
    path("clients/<int:pk>/reviews/", clients.start_review, name="review-client"),
    path("limits/", limits.index, name="limits"),
    path("limits/clients/<int:pk>/", limits.of_client, name="client-limits"),
    path("limits/brokers/<int:pk>/", limits.of_broker, name="broker-limits"),
    path("kill-switches/", stops.index, name="stops"),
    path("kill-switches/<int:pk>/lift/", stops.lift, name="lift-stop"),
    path("live-orders/", orders.index, name="live-orders"),
    path("live-orders/cancel/", orders.cancel, name="cancel-order"),
    path("algorithms/", notices.algorithm_register, name="algorithms"),
    path("algorithms/<int:pk>/retire/", notices.retire_algorithm, name="retire-algorithm"),
    path("regulation-s/", notices.regulation_s, name="regulation-s"),
    path("regulation-s/<slug:kind>.pdf", notices.legal_text, name="legal-text"),
]
