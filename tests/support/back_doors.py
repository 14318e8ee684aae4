"""Ways for a plugin to learn about another distribution other than by its declared interface."""

import ast
import re

import public_api as api

# The hooks that exist for a plugin to call, and a named tuple's methods.
FOR_OTHERS = {"_estimate", "_asdict", "_replace"}


def back_doors(nodes, package):
    """The source of each one among a package's nodes."""
    hooks = {m for module in api.MODULES for _, ms in api.listed(module).values() for m in ms}
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {n.attr for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        if _probes(node) or _names_a_package(node, package) or _is_private(node, own - hooks):
            yield ast.unparse(node)


def _probes(node):
    if isinstance(node, ast.ExceptHandler):
        return node.type is not None and "AttributeError" in ast.unparse(node.type)
    if isinstance(node, ast.Compare):
        return ".__name__" in ast.unparse(node)
    if isinstance(node, ast.Attribute):
        return node.attr == "__module__" or (node.attr == "__dict__" and not _is_self(node.value))
    if not isinstance(node, ast.Call):
        return False
    function, arguments = ast.unparse(node.func), list(map(ast.unparse, node.args))
    if function == "suppress":
        return "AttributeError" in arguments
    if function not in ("hasattr", "getattr", "vars") or not arguments or _is_self(node.args[0]):
        return False
    if function == "vars":
        return True
    asks = function == "hasattr" or len(arguments) == 3 or arguments[1].startswith("'_")
    return asks and not arguments[1].startswith("'__")  # a protocol of Python's own


def _names_a_package(node, package):
    text = node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
    found = re.fullmatch(r"(drawwell[_-][\w-]+)[\w.]*", text)
    return found and found[1].replace("-", "_") != package


def _is_private(node, own):
    if not isinstance(node, ast.Attribute) or not re.match(r"_(?!_)", node.attr):
        return False
    is_base = ast.unparse(node.value) in api.exports("drawwell.plugin")
    return not (_is_self(node.value) or is_base or node.attr in own | FOR_OTHERS)


def _is_self(node):
    return ast.unparse(node) in ("self", "cls", "super()", "type(self)")
