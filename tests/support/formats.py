"""Small files in the layouts that users bring. Stations and earthquakes are made up."""

import io
import json
import tarfile
import zipfile
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shindocam.errors import InputError
from shindocam.formats.stations.knet import write_knet
from shindocam.formats.stations.record import StationRecord
from shindocam.motion import Motion

ORIGIN = datetime(2025, 6, 18, 3, 58, 34, tzinfo=UTC)
START = ORIGIN - timedelta(seconds=4)
HYPOCENTRE = {"lat": 34.8, "lon": 135.6, "depth_km": 10.0, "magnitude": 6.1}


def refusal(call, *arguments, **options):
    with pytest.raises(InputError) as caught:
        call(*arguments, **options)
    assert "\n" not in caught.value.message
    return caught.value


def shaking(peak_gal=200.0, seconds=8, sample_hz=100.0):
    """A burst at 2 Hz east-west, with a half of it north-south and a quarter up-down."""
    times_s = np.arange(round(seconds * sample_hz)) / sample_hz
    burst = np.sin(np.pi * times_s / seconds) ** 2 * np.cos(4 * np.pi * (times_s - seconds / 2))
    return Motion(
        sample_hz, {"x": peak_gal * burst, "y": peak_gal / 2 * burst, "z": peak_gal / 4 * burst}
    )


def knet_files(code="TST001", lat=34.75, lon=135.55, start=START, **motion):
    record = StationRecord(code, lat, lon, start, shaking(**motion))
    return write_knet(record, origin_time=ORIGIN, **HYPOCENTRE)


def kiknet_files():
    """The borehole shakes a tenth as hard as the surface."""
    files = {}
    for suffix, peak_gal in ((1, 20.0), (2, 200.0)):
        for number, (name, data) in enumerate(knet_files("TSTH01", peak_gal=peak_gal).items(), 1):
            direction = f"{name[-2]}-{name[-1]}".encode()
            files[f"{name}{suffix}"] = data.replace(direction, b"%d" % (number + 3 * suffix - 3))
    return files


def nied_csv(kiknet=False, seconds=8):
    motion = shaking(seconds=seconds)
    channels = [motion.gal[axis] + 5 for axis in "yxz"]
    names = "N-S(gal),E-W(gal),U-D(gal)"
    if kiknet:
        channels = [trace / 10 for trace in channels] + channels
        names = ",".join(f"{number}(gal)" for number in range(1, 7))
    rows = [
        f"2025/06/18 12:58:{30 + time_s:05.2f},{time_s:.2f}," + ",".join(f"{v:.2f}" for v in values)
        for time_s, *values in zip(motion.times_s, *channels, strict=True)
    ]
    header = (
        "#K-NET CSV\n#Event\n#OriginTime,Latitude,Longitude,Depth(km),Magnitude\n"
        "#2025/06/18 12:58:00,34.8,135.6,10,6.1\n#Station\n#Code,Latitude,Longitude,Height(m)\n"
        "#TST002,34.7000,135.5000,5\n#Record\n#SamplingFrequency(Hz)\n#100\n#DurationTime(s)\n"
        f"#{seconds}\n#Offset\n#{names}\n#5.00,5.00,5.00\n#Time,RelativeTime(s),{names}"
    )
    return "\n".join([header, *rows, ""]).encode()


def jma_csv(lat=34.65, lon=135.45, seconds=8):
    gal = shaking(seconds=seconds).gal
    lines = [
        "SITE CODE= 9A1試験市中央      ,34.8000,135.6000, 10,6.1,45826.5406713,  3.10,  5.40",
        f" LAT.= {lat:9.4f}",
        f" LON.= {lon:9.4f}",
        " SAMPLING RATE= 100Hz ",
        " UNIT  = gal(cm/s/s) ",
        "INITIAL TIME = 2025 06 18 12 58 30",
        " NS,EW,UD",
        *(f"{y:.3f},{x:.3f},{z:.3f}" for x, y, z in zip(*gal.values(), strict=True)),
    ]
    return "\r\n".join([*lines, ""]).encode("cp932")


def tar_of(files, mode="w"):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=mode) as tar:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
    return out.getvalue()


def zip_of(files, compression=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, compression)
    return out.getvalue()


def jma_telegram(
    event_id="20250618125838",
    issued="2025-06-18T04:02:00Z",
    origin="2025-06-18T12:58:00+09:00",
    coordinates="<eb:Coordinate>+34.8+135.6-10000/</eb:Coordinate>",
    magnitude="6.1",
    title="震源・震度に関する情報",
    status="通常",
    kind="発表",
):
    earthquake = f"""<Earthquake><OriginTime>{origin}</OriginTime>
<Hypocenter><Area><Name>大阪府北部</Name>{coordinates}</Area></Hypocenter>
<eb:Magnitude type="Mj">{magnitude}</eb:Magnitude></Earthquake>"""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>{title}</Title><DateTime>{issued}</DateTime><Status>{status}</Status></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<TargetDateTime>{origin}</TargetDateTime><EventID>{event_id}</EventID><InfoType>{kind}</InfoType>
</Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/"
 xmlns:eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
{"" if kind == "取消" or title == "震度速報" else earthquake}
</Body></Report>""".encode()


def jma_listing(links):
    entries = "".join(
        f'<entry><title>{title}</title><link type="application/xml" href="{href}"/></entry>'
        for href, title in links.items()
    )
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{entries}</feed>'.encode()


def p2pquake_message(time="2025/06/18 12:58:00", issued="2025/06/18 13:01:00", **hypocentre):
    said = {
        "name": "大阪府北部",
        "latitude": 34.8,
        "longitude": 135.6,
        "depth": 10,
        "magnitude": 5.9,
    }
    return {
        "code": 551,
        "issue": {"time": issued, "type": "Destination"},
        "earthquake": {"time": time, "hypocenter": said | hypocentre},
    }


def usgs_feature(name="us7000test", time=ORIGIN, position=(135.64, 34.83, 10.3), **properties):
    time_ms = round(time.timestamp() * 1000)
    said = {"time": time_ms, "updated": time_ms + 900_000, "mag": 5.5, "magType": "mww"}
    return {
        "type": "Feature",
        "id": name,
        "properties": said | {"place": "near Takatsuki", "type": "earthquake"} | properties,
        "geometry": {"type": "Point", "coordinates": position},
    }


def collection(*features):
    return as_json({"type": "FeatureCollection", "features": features})


def as_json(value):
    return json.dumps(value, ensure_ascii=False, indent=1).encode()


QUAKEML = b"""<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2"
 xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"><eventParameters publicID="smi:test/all">
<event publicID="smi:test/event/1"><type>earthquake</type>
<preferredOriginID>smi:test/origin/2</preferredOriginID>
<preferredMagnitudeID>smi:test/magnitude/2</preferredMagnitudeID>
<origin publicID="smi:test/origin/1"><time><value>2025-06-18T03:58:30Z</value></time>
<latitude><value>35.0</value></latitude><longitude><value>135.0</value></longitude></origin>
<origin publicID="smi:test/origin/2"><time><value>2025-06-18T03:58:35.5Z</value></time>
<latitude><value>34.82</value></latitude><longitude><value>135.61</value></longitude>
<depth><value>12500</value></depth></origin>
<magnitude publicID="smi:test/magnitude/1"><mag><value>5.2</value></mag><type>mb</type></magnitude>
<magnitude publicID="smi:test/magnitude/2"><mag><value>5.6</value></mag><type>Mw</type></magnitude>
</event></eventParameters></q:quakeml>"""


def square(west, south, size=0.05, **properties):
    corners = [(0, 0), (size, 0), (size, size), (0, size), (0, 0)]
    ring = [[west + east, south + north] for east, north in corners]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def phone_log(header="time,x (m/s^2),y (m/s^2),z (m/s^2)", gal_per_unit=100.0, gravity_gal=0.0):
    motion = shaking(seconds=2, sample_hz=50.0)
    x, y, z = motion.gal.values()
    rows = np.column_stack([motion.times_s, np.array([x, y, z + gravity_gal]).T / gal_per_unit])
    return "\n".join([header, *(",".join(f"{v:.8E}" for v in row) for row in rows)]).encode()
