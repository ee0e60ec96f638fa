"""What the pendulum method has to say."""

from shindocam.measurement import Flag

NO_COLOR = Flag(
    code="weights_not_described",
    message="The profile gives no weight's colour; add a [[pendulum]] table with a color for each.",
)
NO_SCALE = Flag(
    code="weights_without_scale",
    message="Nothing says how far the weights travel; put pivot_px or cm_per_px in the profile.",
)
NO_PERIOD = Flag(
    code="weight_without_period",
    message="A weight's period is not known and did not show in the clip; "
    "put its length_cm or natural_hz in the profile.",
)
NOT_FOUND = Flag(
    code="weight_not_found",
    message="A weight was not in sight for most of the clip; check its color and pivot_px, "
    "and that it is lit and hangs against a plain background.",
)
TOO_FAST = Flag(
    code="weight_too_fast",
    message="A weight swings too fast for this frame rate; "
    "record more frames a second, or lengthen its string.",
)
TOO_WIDE = Flag(
    code="weight_swung_too_wide",
    message="A weight swung too far to be followed; more damping keeps it within range.",
)
HIDDEN = Flag(
    code="weights_hidden",
    message="The weights were out of sight during the shaking, so the true value may be higher.",
)
ODD_ONE = Flag(
    code="weight_left_out",
    message="One weight did not move with the others and was left out; "
    "check that it hangs free, and its length in the profile.",
)
DISAGREE = Flag(
    code="weights_disagree",
    message="The weights did not move as one floor would move them; "
    "if nobody touched them, check their lengths in the profile.",
)
DISTURBED = Flag(
    code="weights_disturbed",
    message="The weights were moved as a hand, a knock or a draught moves them, not an earthquake; "
    "a clear cover keeps them still.",
)
ALREADY_SWINGING = Flag(
    code="weights_already_swinging",
    message="The weights were swinging when the clip began, and nothing drove them further; "
    "export from an earlier time to see what set them off.",
)
LOOSE_CAMERA = Flag(
    code="camera_not_rigid",
    message="The camera shook on its mount, which spoils the weights' reading; fix it rigidly.",
)
GIVE_PERIOD = Flag(code="give_weight_length", message="Put each weight's length_cm in the profile.")
GIVE_SCALE = Flag(
    code="give_weight_scale",
    message="Put the camera's tilt_deg, and each weight's pivot_px or cm_per_px, in the profile.",
)
GIVE_LENS = Flag(
    code="give_lens_for_weights",
    message="Put the camera's hfov_deg and tilt_deg in the profile, "
    "which tell how far the weights swing towards the lens.",
)
