"""What an administrator can set. Each field is the environment variable SHINDOCAM_<NAME>."""

import hashlib
import os
import tempfile
from functools import cache
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field, PositiveFloat, PositiveInt, SecretStr, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from shindocam.errors import InputError

# The shortest limit among the systems that we run on is 104 bytes.
LONGEST_SOCKET_PATH = 100

_CommaSeparated = BeforeValidator(
    lambda value: value.replace(",", " ").split() if isinstance(value, str) else value
)
Networks = Annotated[tuple[IPv4Network | IPv6Network, ...], NoDecode, _CommaSeparated]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="SHINDOCAM_", env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    data: Path = Field(default_factory=lambda: Path.home() / ".local/share/shindocam")
    database_url: SecretStr | None = None
    broker_url: SecretStr | None = None
    storage_url: str | None = Field(None, pattern=r"^s3://")
    secret_key: SecretStr | None = Field(None, min_length=32)

    allow_signup: bool = False
    footage_days: PositiveFloat = 30
    base_map_url: str = "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png"
    base_map_credit: str = "地理院タイル (GSI)"

    max_clip_mb: PositiveFloat = 8000
    max_import_mb: PositiveFloat = 500
    max_waiting_clips: PositiveInt = 200
    reserve_disk_mb: PositiveFloat = 200
    requests_per_minute: PositiveInt = 6000
    logins_per_minute: PositiveInt = 10

    analysis_memory_mb: PositiveFloat = 2000
    analysis_stall_s: PositiveFloat = 120
    analysis_limit_s: PositiveFloat = 3600
    lease_s: PositiveFloat = 30
    map_debounce_s: PositiveFloat = 2

    feed_urls: Annotated[tuple[str, ...], NoDecode, _CommaSeparated] = ()
    feed_poll_s: PositiveFloat = 30
    webhook_networks: Networks = ()
    rtsp_networks: Networks = ()
    buffer_minutes: PositiveFloat = 10
    buffer_mb: PositiveFloat = 1000

    @property
    def broker_socket(self) -> Path:
        """Where the embedded broker listens."""
        beside_data = self.data.resolve() / "run" / "broker.sock"
        if len(bytes(beside_data)) <= LONGEST_SOCKET_PATH:
            return beside_data
        digest = hashlib.sha256(bytes(beside_data)).hexdigest()[:16]
        return Path(tempfile.gettempdir(), f"shindocam-{digest}", "broker.sock")

    def folder(self, name: str = "") -> Path:
        """A folder inside the data folder, closed to other users since it may hold footage."""
        path = self.data.resolve() / name
        try:
            self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise InputError(
                "data_folder_unusable",
                f"The data folder cannot be made ({error.strerror}): choose another with --data.",
            ) from None
        return path


@cache
def settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        fault = error.errors()[0]
        name = f"SHINDOCAM_{str(fault['loc'][0]).upper()}"
        raise InputError("bad_setting", f"Correct {name}: {fault['msg']}.") from None


def use_data_folder(folder: Path) -> None:
    """Point this process, and those that it starts, at `folder`."""
    os.environ["SHINDOCAM_DATA"] = str(folder.resolve())
    settings.cache_clear()
