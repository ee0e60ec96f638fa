"""The agent's settings file. No error quotes it, since it holds tokens and passwords."""

import os
import re
import tomllib
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, HttpUrl, SecretStr, ValidationError

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE, read_file
from shindocam.formats.text import decode
from shindocam.streams.address import PASSWORD_VARIABLE, Address, parse_address


class _Table(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


class CameraConfig(_Table):
    token: str = Field(pattern=r"^[!-~]+$", repr=False)
    address: SecretStr
    username: str = ""
    password: SecretStr | None = None

    @property
    def stream(self) -> Address:
        given = self.password and self.password.get_secret_value()
        password = given or os.environ.get(PASSWORD_VARIABLE, "")
        return parse_address(self.address.get_secret_value()).signed_in(self.username, password)


class Config(_Table):
    service: HttpUrl
    buffer_minutes: float = Field(30, gt=0)
    buffer_mb: float = Field(2000, gt=0, description="For each camera.")
    camera: list[CameraConfig] = Field(min_length=1)


def read_config(path: Path) -> Config:
    try:
        config = Config.model_validate(tomllib.loads(decode(read_file(path, MEGABYTE), str(path))))
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line \d+|end of document", str(error))
        fault = f"it is not TOML at {line[0] if line else 'some line'}; put text in straight quotes"
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        fault = f"{key}: {first['msg']}"
    else:
        streams = {camera.token: camera.stream for camera in config.camera}
        if len(streams) == len(config.camera):
            return config
        fault = "each camera needs a token of its own"
    raise InputError("agent_config_invalid", f"Correct {path} ({fault}); --help shows an example.")
