"""Film a floor's motion with a set-up, and keep the truth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from shindocam.measures import peaks
from shindocam.measures.intensity import jma_intensity
from shindocam.motion import Floats, Motion
from shindocam.profile import Profile
from shindocam.simulation import disturbances, passers_by, timeline
from shindocam.simulation.backdrop import Backdrop, Canvas
from shindocam.simulation.boxes import place_boxes, trolley
from shindocam.simulation.markers import pin_markers
from shindocam.simulation.mounts import Movement, move
from shindocam.simulation.optics import Optics, Viewpoint
from shindocam.simulation.pendulums import hang_weights
from shindocam.simulation.profiles import true_profile
from shindocam.simulation.props import Prop
from shindocam.simulation.recorder import encode, sense
from shindocam.simulation.setups import Picture, Rig, Setup
from shindocam.simulation.shop import shelves, shop
from shindocam.simulation.tones import sound_track

# Blur is the mean of pictures this far apart, of which there are at most so many.
BLUR_STEP_PX, MOST_BLUR_STEPS = 1.0, 4
PHOTO_TOP_M, PHOTO_BOTTOM_M = 8.0, 2.5


@dataclass(frozen=True)
class Clip:
    """A file, and the truth about it."""

    path: Path
    floor: Motion
    profile: Profile
    """All that a profile can say of the set-up."""

    @property
    def intensity(self) -> float:
        return jma_intensity(self.floor)

    @property
    def pga_gal(self) -> float:
        return peaks.pga_gal(self.floor)

    @property
    def pgv_cm_s(self) -> float:
        return peaks.pgv_cm_s(self.floor)


def film(path: Path, floor: Motion, setup: Setup | None = None, seed: int = 0) -> Clip:
    """Write a clip as long as `floor`, in the container that the path's suffix names."""
    setup = setup or Setup()
    scenery, casting, events, acoustics, electronics = np.random.default_rng(seed).spawn(5)
    optics, floor_m_s2 = Optics(setup.lens), timeline.floor_m_s2(floor)
    view = _viewpoint(setup, optics, floor_m_s2, events)
    backdrop = Backdrop(_canvas(setup, optics, scenery), view)
    weights = hang_weights(setup.weights, optics, floor_m_s2)
    props = [*_props(setup, optics, floor_m_s2, casting), *weights]
    light = disturbances.illumination(setup, len(floor_m_s2), events)
    expose = partial(_expose, backdrop, props, view, light, setup.sensor.exposure_s)
    frames = sense(expose, setup.sensor, len(floor_m_s2) * timeline.STEP_S, electronics)
    audio_hz = setup.encoding.audio_hz
    sound = sound_track(setup.tones, floor_m_s2, audio_hz, acoustics) if setup.tones else None
    encode(path, frames, sound, setup)
    return Clip(path, floor, true_profile(setup, optics, weights))


def _viewpoint(setup: Setup, optics: Optics, floor_m_s2: Floats, random: Generator) -> Viewpoint:
    shaken = move(setup.mount, floor_m_s2)
    jostled = disturbances.jostle(setup, len(floor_m_s2), random)
    movement = Movement(shaken.turn_rad + jostled.turn_rad, shaken.shift_m + jostled.shift_m)
    magnification = disturbances.magnification(setup, len(floor_m_s2), random)
    return Viewpoint.of(optics, movement, magnification, setup.sensor.readout_s)


def _canvas(setup: Setup, optics: Optics, random: Generator) -> Canvas:
    canvas = Canvas(optics)
    if isinstance(setup.mount, Rig):
        board = np.full((1, 1, 3), 90, np.uint8) if setup.mount.color else shelves(4, 3, random)
        distance_m = setup.mount.distance_m
        canvas.hang(board if setup.photo is None else setup.photo, distance_m, distance_m)
    elif setup.photo is not None:
        canvas.hang(setup.photo, PHOTO_TOP_M, PHOTO_BOTTOM_M)
    else:
        canvas.build(shop(random))
    return canvas


def _props(setup: Setup, optics: Optics, floor_m_s2: Floats, random: Generator) -> list[Prop]:
    props: list[Prop] = []
    if isinstance(setup.mount, Rig) and setup.mount.color:
        props += pin_markers(optics, setup.mount.distance_m, setup.mount.color)
    if setup.boxes:
        props += place_boxes(setup.boxes, floor_m_s2, random)
    if setup.disturbance == "trolley":
        props.append(trolley(len(floor_m_s2), random))
    crowd = passers_by.CROWD if setup.disturbance == "crowd" else 0
    props += passers_by.shoppers(setup.people + crowd, random)
    if setup.disturbance == "lorry":
        props.append(passers_by.lorry(len(floor_m_s2) * timeline.STEP_S, random))
    return props


def _expose(
    backdrop: Backdrop,
    props: Sequence[Prop],
    view: Viewpoint,
    light: Floats,
    exposure_s: float,
    frame_s: float,
) -> Picture:
    smear_px = backdrop.travel_px(frame_s - exposure_s / 2, frame_s + exposure_s / 2)
    steps = min(max(math.ceil(smear_px / BLUR_STEP_PX), 1), MOST_BLUR_STEPS)
    share = float(timeline.at(light, frame_s)) / steps
    instants = []
    for step in range(steps):
        time_s = frame_s + exposure_s * ((step + 0.5) / steps - 0.5)
        instants.append(backdrop.draw(time_s))
        for prop in props:
            prop.draw(instants[-1], view, time_s)
    if share == 1:
        return instants[0]
    return np.asarray(cv2.convertScaleAbs(np.sum(instants, 0, np.uint16), alpha=share), np.uint8)
