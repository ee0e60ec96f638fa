"""What the target method has to say, in words that a shopkeeper can act on."""

from shindocam.measurement import Flag

TOO_SHORT = Flag(
    code="clip_too_short",
    message="The clip is too short to judge; export from before the shaking until after it.",
)
NO_BACKGROUND = Flag(
    code="no_background",
    message="Too little of the fixed background could be followed; aim the camera at lit shelves, "
    "walls or floor with some pattern.",
)
NO_MARKERS = Flag(
    code="markers_not_found",
    message="No markers of the profile's colour could be followed; check the colour and the light.",
)
CAMERA_TURNED = Flag(
    code="camera_turned",
    message="The camera was turned, zoomed or held in the hand; use a clip from a fixed camera.",
)
KNOCKED = Flag(
    code="camera_knocked",
    message="The camera was knocked or jolted, which is not an earthquake; keep it clear.",
)
VIBRATION = Flag(
    code="machine_vibration",
    message="The camera hums as it would from traffic, wind or a machine, which is not an "
    "earthquake; fix it away from fans and doors.",
)
SINGLE_FREQUENCY = Flag(
    code="single_frequency",
    message="The shaking has a single frequency, as from a shaking table or a machine; do not "
    "take it for an earthquake.",
)
SLIPPED = Flag(
    code="aim_slipped",
    message="The camera's aim slipped, which was allowed for; tighten it and check its view.",
)
ALIASED = Flag(
    code="ringing_aliased",
    message="The mount rings faster than the frames can follow, which was allowed for; record at "
    "a higher frame rate if you can.",
)
VIEW_LOST = Flag(
    code="view_lost",
    message="The picture was lost during the shaking, which may have been stronger then; a "
    "battery for the lights and the recorder would help.",
)

GIVE_ARM = Flag(
    code="give_arm",
    message="Measure from where the mount bends to the camera, and give it as arm_m.",
)
GIVE_FREQUENCY = Flag(
    code="give_natural_frequency",
    message="Film one tap on the camera and calibrate with that clip, which gives natural_hz.",
)
GIVE_FIELD_OF_VIEW = Flag(
    code="give_field_of_view",
    message="Give the horizontal field of view from the camera's data sheet as hfov_deg.",
)
GIVE_DISTANCE = Flag(
    code="give_target_distance",
    message="Measure from the camera to the target that stands still, and give it as distance_m.",
)
