/** Python that breaks a rule, by rule name. */
export const EXAMPLES: Partial<Record<string, string>> = {
  "call-non-callable": "port = 80\nport()  # error: [call-non-callable]",
  "division-by-zero": "share = 12 / 0  # error: [division-by-zero]",
  "duplicate-base": "class Tool: ...\nclass Saw(Tool, Tool): ...  # error: [duplicate-base]",
  "empty-body": "def weight() -> int: ...  # error: [empty-body]",
  "index-out-of-bounds": 'pair = ("x", "y")\npair[2]  # error: [index-out-of-bounds]',
  "invalid-argument-type":
    'def wait(seconds: int): ...\n\nwait("ten")  # error: [invalid-argument-type]',
  "invalid-assignment": 'port: int = "http"  # error: [invalid-assignment]',
  "invalid-await": 'async def fetch():\n    await "page"  # error: [invalid-await]',
  "invalid-context-manager": 'with "notes.txt":  # error: [invalid-context-manager]\n    pass',
  "invalid-parameter-default":
    "def retry(times: int = None): ...  # error: [invalid-parameter-default]",
  "invalid-raise": 'def stop():\n    raise "halt"  # error: [invalid-raise]',
  "invalid-return-type": "def title() -> str:\n    return 7  # error: [invalid-return-type]",
  "invalid-type-form": "size: 12  # error: [invalid-type-form]",
  "missing-argument": "def greet(name: str): ...\n\ngreet()  # error: [missing-argument]",
  "not-iterable": "for digit in 2024:  # error: [not-iterable]\n    pass",
  "not-subscriptable": "year = 2024\nyear[0]  # error: [not-subscriptable]",
  "parameter-already-assigned":
    'def greet(name: str): ...\n\ngreet("Ada", name="Bo")  # error: [parameter-already-assigned]',
  "too-many-positional-arguments":
    "def ping(): ...\n\nping(3)  # error: [too-many-positional-arguments]",
  "unknown-argument": "def ping(): ...\n\nping(count=3)  # error: [unknown-argument]",
  "unresolved-attribute": '"shout".uppercase()  # error: [unresolved-attribute]',
  "unresolved-import": "import lost_luggage  # error: [unresolved-import]",
  "unresolved-reference": "print(totl)  # error: [unresolved-reference]",
  "unsupported-operator": 'label = "room " + 4  # error: [unsupported-operator]',
  "zero-stepsize-in-slice": "(1, 2, 3)[::0]  # error: [zero-stepsize-in-slice]",
};
