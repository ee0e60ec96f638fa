import pytest

from shindocam.errors import InputError
from shindocam_store.secrets import decrypt, encrypt
from tests.support.service import environment_of, using


def test_each_installation_makes_a_private_key_of_its_own(tmp_path):
    with using(environment_of(data=tmp_path / "one")):
        stored = encrypt("p#ss@語")
        assert decrypt(stored) == "p#ss@語"
    assert (tmp_path / "one" / "secret.key").stat().st_mode & 0o077 == 0
    with using(environment_of(data=tmp_path / "two")), pytest.raises(InputError, match="another"):
        decrypt(stored)
