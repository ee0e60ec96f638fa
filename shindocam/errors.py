"""The one error that the library raises for input that it cannot use."""


class InputError(ValueError):
    """Input that cannot be used. The message is one sentence that names the cause and the remedy.

    `code` is stable, so that programs can branch on it and the web app can translate it.
    """

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
