# The rules that run no step.
import json as modtector_json


rule modtector_conditions:
    """What a run still makes after a sample has failed."""
    input:
        lambda wildcards: modtector.results(joining_only=True),


checkpoint modtector_measure:
    """Pooled cells are split by their size, which for files that are still to be made is known only then."""
    input:
        modtector.files("library", "$bams"),
    output:
        size=modtector.at("pipeline_info/{library}.bytes.txt"),
    log:
        modtector.at("logs/{library}.bytes.log"),
    wildcard_constraints:
        library=modtector.pattern("merge", "library"),
    localrule: True
    container:
        modtector_commands.container("count")
    shell:
        "wc -c {input:q} 2> {log:q} | tail -n 1 > {output.size:q}"


rule modtector_versions:
    """The versions come with the report, which reads them from the results."""
    output:
        parameters=modtector.at("pipeline_info/params.json"),
    log:
        modtector.at("logs/versions.log"),
    localrule: True
    container:
        modtector_commands.container("report")
    params:
        settings=lambda wildcards: modtector_json.dumps(modtector.settings, default=str),
    shell:
        "printf '%s\\n' {params.settings:q} > {output.parameters:q} 2> {log:q}"
