"""The keys of an Open-PHA file at revision 39, after Kenexis' description of the format and their empty template."""

import html
import uuid
from typing import Any

REVISION = 39
CATEGORIES = ("Safety", "Environment", "Asset", "Community", "Reputation")


def _recommendation(kind: str, more: str = "") -> str:
    parts = f"{more} Priority Responsible_Party Status Due_Date Comments".split()
    return " ".join([kind, *(f"{kind}_{part}" for part in parts)])


def _prefixed(prefix: str, parts: str) -> str:
    return " ".join(f"{prefix}_{part}" for part in parts.split())


# The fields of each list's records, in the program's order. A field that is named here too holds a list itself.
_FIELDS = {
    "Team_Members": "Name Company Title Department Expertise Experience Phone_Number E__Mail_Address "
    "Team_Member_Comments",
    "Sessions": "Date Duration Session Facilitator_ID Scribe_ID Session_Comments",
    "Team_Members_Sessions": "Team_Member_ID Session_ID Value",
    "Revalidation_History": "Start_Date End_Date Revalidation_Comments",
    "Nodes": "Node_Description Intention Boundary Design_Conditions Operating_Conditions Node_Color "
    "Hazardous_Materials Equipment_Tags Location Node_Comments Session_IDs Drawing_IDs Deviations",
    "Safeguards": "Safeguard Safeguard_Type Ipl_Tag Safeguard_Category Is_Safeguard Safeguard_Independent "
    "Safeguard_Auditable Safeguard_Effective Safeguard_Hackable Is_Ipl Pfd Safety_Critical Selected_Sil "
    "Required_Response_Time Test_Interval Safeguard_Comments Disabled",
    "Pha_Recommendations": _recommendation("Pha_Recommendation"),
    "Pha_Comments": "Pha_Comment",
    "Lopa_Recommendations": _recommendation("Lopa_Recommendation", "Pfd"),
    "Lopa_Comments": "Lopa_Comment",
    "Parking_Lot": "Parking_Lot_Issue Response Responsible_Party Start_Date End_Date",
    "Drawings": "Drawing Revision Document_Type Drawing_Description Link",
    "Check_Lists": "Check_List_Description Check_List_Comments Check_List_Questions",
    "Check_List_Recommendations": _recommendation("Check_List_Recommendation"),
    "Mocs": _prefixed("Moc", "Number Short_Description Long_Description Status Duration Link Comments"),
    "Previous_Incidents": _prefixed(
        "Previous_Incident", "Reference Date Level Description Status Action Link Comments"
    ),
    "Industry_Incidents": _prefixed("Industry_Incident", "Source Description Action Link Comments"),
    "Scais": _prefixed("Scai", "Description Type Hackable Tag Safety_Critical Selected_Sil Required_Response_Time")
    + " Scai_Test_Interval Scai_Category Scai_Comments Safeguard_IDs",
    "Likelihoods": "RM_Description Frequency Code",
    "Severities": "Severity_Type RM_Description RM_Tmel Code",
    "Intersections": "Severity_ID Likelihood_ID Risk_Rank_ID",
    "Risk_Rankings": "RM_Description Code Color Priority Required_Lopa_Credits",
    "Consequence_Classifications": "CC_Description Code Severity_Type",
    "Consequence_Magnitudes": "CS_Description Code",
    "Consequence_Intersections": "Consequence_Classification_ID Consequence_Magnitude_ID Severity_ID",
    "Alarp_Analysis_Categories": "Alarp_Analysis_Category Alarp_Analysis_Category_Description",
    "Deviations": "Deviation Guide_Word Parameter Design_Intent Deviation_Comments Causes",
    "Causes": "Cause Cause_Type Enabling_Events Cause_Hackable Frequency Consequences",
    "Enabling_Events": "EE_Description EE_Library_Id EE_Probability",
    "Consequences": "Consequence Likelihood_ID_Before_Safeguards Risk_Rank_ID_Before_Safeguards Likelihood_ID "
    "Risk_Rank_ID Lopa_Required Recommended_Sil Pha_Recommendation_IDs Likelihood_ID_After_Recommendations "
    "Risk_Rank_ID_After_Recommendations Pha_Comment_IDs Lopa_Recommendation_IDs Lopa_Comment_IDs Alarp_Analysis "
    "Alarp_Required Consequence_Type_ID Consequence_Severity_ID_Before_Safeguards Consequence_Severity_ID "
    "Consequence_Severity_ID_After_Recommendations Lopa_Risk_Rank_ID_Before_Safeguards Lopa_Risk_Rank_ID "
    "Lopa_Risk_Rank_ID_After_Recommendations Conditional_Modifiers Safeguard_IDs Tmel Mel Lopa_Ratio Rrf "
    "Scenario_Hackable",
    "Alarp_Analysis": _prefixed("Alarp_Analysis", "Category_ID Description Practical Comments"),
    "Conditional_Modifiers": "CM_Description CM_Probability",
    "Check_List_Questions": "Check_List_Question Check_List_Answer Check_List_Justification "
    "Check_List_Recommendation_IDs Safeguard_IDs",
}
FIELDS = {name: fields.split() for name, fields in _FIELDS.items()}
LISTS = list(FIELDS)[: list(FIELDS).index("Likelihoods")]
CRITERIA_LISTS = list(FIELDS)[len(LISTS) : list(FIELDS).index("Deviations")]

OVERVIEW = (
    "Study_Name Study_Coordinator Study_Coordinator_Contact_Info Pha_Type Study_Status Revalidation_Due_Date Facility "
    "Facility_Location Facility_Owner Overview_Company Site Plant Unit__Group Unit Sub__Unit Report_Number "
    "Project_Number Project_Description General_Notes"
)
_NUMBERED = (
    "Nodes Deviations Consequences Causes Safeguards Pha_Recommendations Lopa_Recommendations Parking_Lot Check_Lists "
    "Check_List_Recommendations Check_List_Questions"
)
_TABS = (
    "Nodes Deviations PhaWorksheets LopaWorksheets CheckLists Recommendations Safeguards Mocs ParkingLot RiskCriteria "
    "AlarpWorksheets Scais"
)
_GRIDS = ("Intersections", "Team_Members_Sessions", "Consequence_Intersections")


def new_id(*name: object) -> str:
    """The same name always gives the same id, so that two exports can be compared. It is 22 letters and digits."""
    return uuid.uuid5(uuid.NAMESPACE_OID, " ".join(map(str, name))).hex[:22]


def record(kind: str, record_id: str = "empty", /, **values: Any) -> dict[str, Any]:
    """Every field is written. Text is escaped as HTML, and no list is left without its blank record."""
    made: dict[str, Any] = {"ID": record_id}
    for field in FIELDS[kind]:
        value = values.pop(field, None)
        if field.endswith("_IDs"):
            made[field] = [{"ID": link} for link in value or ["empty"]]
        elif field in FIELDS:
            is_top_blank = record_id == "empty" and kind in LISTS
            made[field] = value or ([] if is_top_blank else [record(field)])
        else:
            made[field] = text(value)
    assert not values, values
    return made


def text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else html.escape(str(value), quote=False)


def settings(category_names: dict[str, dict[str, str]]) -> dict[str, Any]:
    """Every column is shown, since the program leaves a hidden factor out of its calculations."""
    return {
        "Ds_Rev": REVISION,
        "Analysis_Mode": "CauseConsequence",
        "Lopa_Mode": "Explicit",
        "Column_Widths": {
            field: _width(field) for fields in FIELDS.values() for field in fields if field not in FIELDS
        },
        "Encrypt": False,
        "Numbering": dict.fromkeys(_NUMBERED.split(), True) | {"Pha_Comments": False, "Lopa_Comments": False},
        "Study_Library_Id": "",
        "Consequence_Classification_Enabled": False,
        "Consequence_Category_Names": {c: category_names.get(c, {"name": c, "code": c[0]}) for c in CATEGORIES},
        "Column_Visibility": _columns(True),
        "Tab_Visibility": {f"{tab}Tab": True for tab in _TABS.split()},
        "Presenter_Mode": False,
        "Column_Headers": _columns(""),
        "Grid_Settings": {
            name: {"headerHlocation": "bottom", "headerVlocation": "left", "invertAxis": False} for name in _GRIDS
        },
    }


def _width(field: str) -> int:
    return 75 if "_ID" in field or field in ("Code", "Pfd", "Tmel", "Mel", "Rrf", "Frequency", "Is_Ipl") else 200


def _columns(value: object) -> dict[str, Any]:
    def tree(names: list[str]) -> dict[str, Any]:
        lists = [name for name in names if name in FIELDS and name != "Team_Members_Sessions"]
        shown = [name for name in names if name != "Disabled"]
        return dict.fromkeys(shown, value) | {f"{name}_Children": tree(FIELDS[name]) for name in lists}

    return tree(["Overview", "Settings", "Risk_Criteria", *LISTS]) | {"Overview_Children": tree(OVERVIEW.split())}
