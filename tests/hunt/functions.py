"""Runs the generator's shaders as functions: main's code moves into one, which --function filters.

What comes out is compiled with the pass off, as an engine would, and drawn against the source.
"""
import re
import zlib

from judge import NO_PASS, Judge, Verdict

NAME = "shade"
FILTERED = "Band-limited by blslc"
# What a warning may give as the reason for leaving a function alone. Any other is a fault.
FAULTY_REASONS = re.compile(r"unchanged: (the filtered code|the target language|it has effects)")


def as_function(source):
    """The same shader, with its code in a function. Which of its inputs and uniforms become
    arguments, and how the colour comes back, differs from one source to the next."""
    if "void main()" not in source:
        return source  # Shadertoy's is one already
    style = zlib.crc32(source.encode())
    head, body = source.split("void main()")
    inputs = re.findall(r"(?m)^(?:layout\(.*?\) )?in (\w+ \w+);", head)
    block = re.search(r"uniform Values \{ (.*); \};", head)
    uniforms = block[1].split("; ") if block else re.findall(r"(?m)^uniform (\w+ \w+);", head)
    helpers = head[head.index("out vec4 fragColor;"):]

    def is_only_mains(declaration):
        return len(re.findall(rf"\b{declaration.split()[1]}\b", helpers)) <= (
            declaration in uniforms)

    parameters = [name for name in inputs if style & 1 and is_only_mains(name)]
    mark = "/* uniform */ " if style & 2 else ""
    parameters += [mark + name for name in uniforms if style & 4 and is_only_mains(name)]
    arguments = [parameter.split()[-1] for parameter in parameters]
    if style & 8:
        parameters.append("out vec4 fragColor")
        kind, call = "void", f"{NAME}({', '.join([*arguments, 'fragColor'])});"
    else:
        code = body.strip()[1:-1].replace("return;", "return fragColor;")
        body = f" {{\n    vec4 fragColor;{code}    return fragColor;\n}}\n"
        kind, call = "vec4", f"fragColor = {NAME}({', '.join(arguments)});"
    return f"{head}{kind} {NAME}({', '.join(parameters)}){body}void main() {{ {call} }}\n"


def flag_for(source):
    return "--function" if "mainImage" in source else f"--function={NAME}"


def keep_as_function(path):
    """Rewrites a failure that was saved as a whole shader, and the command that shows it."""
    version, seed, _, rest = path.read_text().split("\n", 3)
    source = as_function(f"{version}\n{rest}")
    command = (f"// blslc {flag_for(source)} {path.name} -o text.frag && "
               f"bandlimit compare {path.name} --against text.frag")
    path.write_text(source.replace("\n", f"\n{seed}\n{command}\n", 1))
    return path


class FunctionJudge(Judge):
    def build(self, folder, shaders, verdicts):
        """Leaves the module to draw for each shader in ours/NAME.frag.spv."""
        for name in shaders:
            path = folder / f"{name}.frag"
            path.write_text(as_function(path.read_text()))
        self.compile(folder / "plain", [(name, [NO_PASS], f"../{name}.frag") for name in shaders],
                     verdicts)
        for verdict in verdicts.values():
            if verdict.fault == "error":
                verdict.fault = "invalid"
        self.filter(folder, shaders, verdicts)
        self.compile(folder / "ours", [(name, [shader.optimise, NO_PASS], f"../text/{name}.frag")
                                       for name, shader in shaders.items()], verdicts)

    def filter(self, folder, shaders, verdicts):
        (folder / "text").mkdir()
        for name in shaders:
            if verdicts[name].fault:
                continue
            flag, output = flag_for((folder / f"{name}.frag").read_text()), f"text/{name}.frag"
            done = self.run(folder, [self.compiler, flag, f"{name}.frag", "-o", output], 1)
            if done.returncode or FAULTY_REASONS.search(done.stderr):
                verdicts[name] = Verdict("error" if done.returncode in (0, 1) else "crash",
                                         done.stderr.strip().split("\n")[0])
            else:
                verdicts[name].changed = FILTERED in (folder / output).read_text()

    def confirm(self, folder, shaders, verdicts):
        """A function's caller may scale its result, as a light of unknown strength would. So what
        a truth of unclamped samples passes is right."""
        super().confirm(folder, shaders, verdicts)
        for name, verdict in verdicts.items():
            if verdict.fault == "brightness" and "mainImage" not in (
                    folder / f"{name}.frag").read_text():
                verdict.fault = verdict.detail = ""
