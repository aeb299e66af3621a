from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from silapp.accounts import views
from silapp.accounts.access import public, signed_in

urlpatterns = [
    path("login/", public(LoginView.as_view(template_name="accounts/login.html")), name="login"),
    path("logout/", signed_in(LogoutView.as_view()), name="logout"),
    path("password/", views.change_password, name="change-password"),
    path("users/", views.users, name="users"),
    path("users/new/", views.edit_user, name="new-user"),
    path("users/<uuid:user_id>/", views.edit_user, name="edit-user"),
    path("plants/<plant>/people/", views.people, name="people"),
]
