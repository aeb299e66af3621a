from django.urls import path

from silapp.reviews import views

_CHANGES = "plants/<plant>/changes/"
_REVIEW = "studies/<study>/review/"

urlpatterns = [
    path(_CHANGES, views.of_plant, name="modifications"),
    path(_CHANGES + "new/", views.edit_modification, name="new-modification"),
    path(_CHANGES + "<int:number>/", views.modification, name="modification"),
    path(_CHANGES + "<int:number>/edit/", views.edit_modification, name="edit-modification"),
    path(_CHANGES + "<int:number>/close/", views.close_modification, name="close-modification"),
    path(_REVIEW, views.of_study, name="review"),
    path(_REVIEW + "mark/", views.mark, name="mark-reviewed"),
    path(_REVIEW + "plan/", views.plan_revalidation, name="plan-revalidation"),
    path(_REVIEW + "begin/", views.begin_revalidation, name="begin-revalidation"),
    path(_REVIEW + "complete/", views.complete_revalidation, name="complete-revalidation"),
]
