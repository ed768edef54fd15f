// Help and checks from nextflow_schema.json, without a plugin: many clusters are offline.

// From Nextflow 25.10 a parameter on the command line is always a string.
def isTrue(value) {
    return value.toString().equalsIgnoreCase('true')
}

def schemaGroups() {
    return new groovy.json.JsonSlurper().parseText(moduleDir.resolve('../../nextflow_schema.json').text)['$defs'].values()
}

def helpText() {
    def sections = schemaGroups().collect { group ->
        def lines = group['properties'].collect { name, spec ->
            "  --${name.padRight(16)} ${spec.description}${spec['enum'] ? ': ' + spec['enum'].join(', ') : ''}${spec['default'] ? ' [' + spec['default'] + ']' : ''}"
        }
        ([group.title] + lines).join('\n')
    }
    def usage = 'nextflow run modtector/main.nf --input samples.csv --fasta ref.fa --outdir results [-profile docker,slurm]'
    return ([usage] + sections + ['Profiles: test, docker, podman, apptainer, singularity, slurm']).join('\n\n')
}

// Nextflow writes these unescaped into the scripts that stage files and start containers.
def unsafeCharacter(path) {
    return path.toString().find(/['"$`\\;&|<>*?{}\[\]!\p{Cntrl}]/)
}

def inputFile(name) {
    if (!params[name]) {
        return []
    }
    def path = file(params[name].toString(), glob: false)
    if (unsafeCharacter(path)) {
        error("--${name} ${path} holds the character ${unsafeCharacter(path)}, which Nextflow cannot stage safely. Rename it, or link to it.")
    }
    if (!path.exists()) {
        error("--${name} ${path} does not exist. Check the path.")
    }
    return path
}

def checkValue(name, spec, value) {
    if (spec['enum'] && !(value in spec['enum'])) {
        error("--${name} cannot be ${value}. The choices are ${spec['enum'].join(', ')}.")
    }
    if (spec.type == 'integer' && !(value.toString() ==~ /[1-9]\d{0,8}/)) {
        error("--${name} needs a whole number of at least 1, not ${value}.")
    }
    if (spec.type == 'string' && isTrue(value)) {
        error("--${name} needs a value. One that starts with a dash goes as --${name}='VALUE'.")
    }
    // The older parser has already turned 007 into 7.
    if (spec.type == 'string' && value instanceof Number) {
        error("--${name} was read as the number ${value}. Start a path with ./, or give the value in quotes in a -params-file.")
    }
    if (spec.pattern && !(value.toString() ==~ spec.pattern)) {
        error("--${name} cannot be ${value}: it must match ${spec.pattern}.")
    }
}

def checkParameters() {
    def known = schemaGroups().collectEntries { group -> group['properties'] }
    params.each { name, value ->
        if (!known.containsKey(name)) {
            error("Unknown parameter --${name}. See --help; flags for a step go as --count_args='--mask-3p 10'.")
        }
        if (value != null) {
            checkValue(name, known[name], value)
        }
    }
    if (!isTrue(params.simulate) && !(params.input && params.fasta)) {
        error('Give --input and --fasta, or -profile test. See --help.')
    }
    def folders = (System.getenv('PATH') ?: '').tokenize(':') + ["${projectDir}/bin"]
    if (!workflow.containerEngine && !workflow.stubRun && !folders.any { folder -> file("${folder}/modtector-count", glob: false).exists() }) {
        error("The steps are not built. Run \"npm ci\" in ${projectDir}, or use a container profile.")
    }
}
