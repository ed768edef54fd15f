// Help and checks from nextflow_schema.json, without a plugin: many clusters are offline.
include { declared ; unsafeCharacter } from './command'

// From Nextflow 25.10 a parameter on the command line is always a string.
def isTrue(value) {
    return value.toString().equalsIgnoreCase('true')
}

def schemaGroups() {
    return declared('nextflow_schema.json')['$defs'].values()
}

def helpText() {
    def sections = schemaGroups().collect { group ->
        def lines = group['properties'].collect { name, spec ->
            def choices = spec['enum'] ? ': ' + spec['enum'].join(', ') : ''
            "  --${name.padRight(20)} ${spec.description}${choices}${spec['default'] ? ' [' + spec['default'] + ']' : ''}"
        }
        ([group.title] + lines).join('\n')
    }
    def usage = 'nextflow run modtector/main.nf --input samples.csv --fasta ref.fa --outdir results [-profile docker,slurm]'
    return ([usage] + sections + ['Profiles: test, docker, podman, apptainer, singularity, slurm']).join('\n\n')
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

// The experiment's parameters, each as its kind asks.
def experimentOptions() {
    return schemaGroups()[0]['properties'].collectEntries { name, spec ->
        def isInput = spec.format in ['file-path', 'path']
        [name, isInput ? inputFile(name) : spec.type == 'boolean' ? isTrue(params[name]) : spec.type == 'integer' ? params[name] as Integer : params[name]]
    }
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

def knownParameters() {
    return schemaGroups().collectEntries { group -> group['properties'] }
}

// A site's config sets parameters of its own, so only one that was typed on the command line is refused.
def checkUnknown(name) {
    def spelled = name.toLowerCase().replaceAll('[-_]', '')
    def typed = workflow.commandLine.findAll(/(?<=[\s'"]--)[\w-]+/).collect { word -> word.toLowerCase().replaceAll('[-_]', '') }
    def isSites = name ==~ /(config_profile|custom_config|igenomes|max|validation|schema_ignore)\w*/
    if (spelled in typed && !isSites) {
        error("Unknown parameter --${name}. See --help; flags for a step go as --count_args='--mask-3p 10'.")
    }
    if (!isSites) {
        log.warn("The parameter ${name} is not one of modtector's, and is not used. See --help.")
    }
}

def checkParameters() {
    def known = knownParameters()
    params.each { name, value ->
        if (!known.containsKey(name)) {
            checkUnknown(name)
        }
        else if (value != null) {
            checkValue(name, known[name], value)
        }
    }
    if (!isTrue(params.simulate) && !(params.input && params.fasta)) {
        error('Give --input and --fasta, or -profile test. See --help.')
    }
}

def parametersAsJson() {
    return groovy.json.JsonOutput.prettyPrint(groovy.json.JsonOutput.toJson(knownParameters().collectEntries { name, _spec -> [name, params[name]] }))
}
