"""What the sliding method has to say."""

from shindocam.measurement import Flag

NO_FLOOR = Flag(
    code="floor_not_seen",
    message="The floor was out of sight, too dark or too plain to follow for part of the clip; "
    "check the light, and the floor's corners_px in the profile.",
)
NOTHING_SLID = Flag(
    code="nothing_slid",
    message="Nothing slid. The upper bound holds if loose objects with the profile's friction "
    "stand on the floor in view.",
)
UNCONFIRMED = Flag(
    code="slide_unconfirmed",
    message="Something moved on the floor, but a person may have pushed it; "
    "keep two or more loose boxes in view, well apart.",
)
TURMOIL = Flag(
    code="nothing_slid_cleanly",
    message="The camera shook and things moved, but none slid in a way that can be measured; "
    "keep two or more low, patterned boxes in view.",
)
HIDDEN = Flag(
    code="sliding_object_hidden",
    message="The sliding objects were lost from sight during the shaking, "
    "so the true value may be higher.",
)
GIVE_FRICTION = Flag(
    code="give_friction",
    message="Drag one of the objects with a spring scale, and put the pull over its weight "
    "in the profile as kinetic_friction.",
)
GIVE_FLOOR = Flag(
    code="give_floor",
    message="Put the corners_px and size_cm of a rectangle on the floor in the profile.",
)
