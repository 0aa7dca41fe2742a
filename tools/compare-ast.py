"""Prints one JSON line for each Python file under a folder, for compare-ast.ts.

A tree is a list of nodes, each with its kind, place and own values.
"""

import ast
import json
import re
import sys
import sysconfig
import tokenize
import warnings
from pathlib import Path

CONSTANTS = {str: "StringLiteral", bytes: "BytesLiteral", int: "IntLiteral", float: "FloatLiteral", complex: "ComplexLiteral", bool: "BooleanLiteral", type(None): "NoneLiteral", type(...): "EllipsisLiteral"}
KINDS = {"Expr": "ExprStmt", "NamedExpr": "Named", "AsyncFunctionDef": "FunctionDef", "AsyncFor": "For", "AsyncWith": "With", "TryStar": "Try", "JoinedStr": "FString", "TemplateStr": "TString", "keyword": "Keyword", "alias": "Alias", "arg": "Parameter", "TypeVar": "TypeParam", "ParamSpec": "TypeParam", "TypeVarTuple": "TypeParam"}
OPERATORS = dict(zip(
    "Add Sub Mult MatMult Div Mod Pow LShift RShift BitOr BitXor BitAnd FloorDiv Not Invert UAdd USub And Or Eq NotEq Lt LtE Gt GtE Is IsNot In NotIn".split(),
    "+,-,*,@,/,%,**,<<,>>,|,^,&,//,not,~,+,-,and,or,==,!=,<,<=,>,>=,is,is not,in,not in".split(","),
))


def values(node):
    if isinstance(node, ast.Constant):
        value = node.value
        if isinstance(value, bytes):
            return [value.decode("latin-1")]
        if isinstance(value, complex):
            value = value.imag
        if isinstance(value, float):
            return [value if value != float("inf") else None]
        if type(value) is int:
            return [format(value, "x")]
        if isinstance(value, str):
            return [[ord(character) for character in value]]
        return [value] if isinstance(value, bool) else []
    found = [getattr(node, field, None) for field in ("id", "attr", "arg", "name", "asname", "module")]
    found += [OPERATORS[type(op).__name__] for op in getattr(node, "ops", [node.op] if hasattr(node, "op") else [])]
    found += [type(node.ctx).__name__.lower()] if hasattr(node, "ctx") else []
    return [value for value in found if isinstance(value, str)]


def outline(text):
    lines = [line.encode() for line in re.split("(?<=\n)", text)]
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + len(line.decode().encode("utf-16-le")) // 2)

    def offset(line, column):
        return starts[line - 1] + len(lines[line - 1][:column].decode().encode("utf-16-le")) // 2

    nodes = []
    pending = [(ast.parse(text), False, 0)]
    while pending:
        node, in_string, depth = pending.pop()
        kind = CONSTANTS[type(node.value)] if isinstance(node, ast.Constant) else KINDS.get(type(node).__name__, type(node).__name__)
        children = list(ast.iter_child_nodes(node))
        if kind in ("FString", "TString"):
            children = [child for child in children if not isinstance(child, ast.Constant)]
        listed = hasattr(node, "lineno") and kind not in ("FormattedValue", "Interpolation") and not (in_string and kind == "FString")
        if kind == "If" and lines[node.lineno - 1][node.col_offset:].startswith(b"elif"):
            listed = False
            depth -= 1
        if listed:
            start, end = (0, 0) if in_string else (offset(node.lineno, node.col_offset), offset(node.end_lineno, node.end_col_offset))
            nodes.append([kind, depth, start, end, *values(node)])
        deeper = depth + (listed or kind == "If")
        pending += [(child, in_string or kind in ("FString", "TString"), deeper) for child in children]
    return nodes


warnings.simplefilter("ignore")
root = Path(sys.argv[1] if len(sys.argv) > 1 else sysconfig.get_path("stdlib"))
for path in sorted(root.rglob("*.py")):
    if "site-packages" in path.relative_to(root).parts:
        continue
    try:
        with tokenize.open(path) as file:
            text = file.read()
    except (SyntaxError, UnicodeError):
        print(f"Cannot decode {path}", file=sys.stderr)
        continue
    try:
        nodes = outline(text)
    except (SyntaxError, ValueError):
        nodes = None
    version = sys.version_info.major * 100 + sys.version_info.minor
    print(json.dumps({"path": str(path), "version": version, "text": text, "nodes": nodes}))
