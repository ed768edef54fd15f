// What would otherwise fail only when its job starts: a mistyped flag, a missing image, an unbuilt clone.
include { declared ; imageName ; wordsOf } from './command'

def flagProblem(words, flags) {
    def problems = words.withIndex().findAll { word, _index -> word ==~ /(?s)--?[A-Za-z][^\s=]*(=.*)?/ }.collect { word, index ->
        def isLong = word.startsWith('--')
        def spelled = isLong ? word.replaceAll(/(?s)=.*/, '') : word.take(2)
        def name = spelled.replace('_', '-')
        def attached = word.drop(spelled.length()).replaceAll(/^=/, '')
        def value = attached ?: (index + 1 < words.size() ? words[index + 1] : '')
        if (!flags.containsKey(name) && !flags.containsKey(name.replaceAll(/^--no-/, '--'))) {
            return "Unknown flag ${spelled}."
        }
        return flags[name] && !(value ==~ '(?i)' + flags[name]) ? "${spelled} cannot be \"${value}\"." : null
    }
    return words && !words[0].startsWith('-') ? "Unexpected \"${words[0]}\": every value follows a flag." : problems.find()
}

def checkStepFlags(rows) {
    declared('schemas/steps.json').steps.each { step, spec ->
        def name = step + '_args'
        def ofRows = rows.collect { row -> ["the ${name} of ${row[0].id}", row[4][name]] }
        ([["--${name}", params.containsKey(name) ? params[name] : null]] + ofRows).each { place, args ->
            def problem = args ? flagProblem(wordsOf(args), spec.flags) : null
            if (problem) {
                error("In ${place}: ${problem} See \"modtector ${step} --help\".")
            }
        }
    }
}

def isOnPath(program, further) {
    return ((System.getenv('PATH') ?: '').tokenize(':') + further).any { folder -> file("${folder}/${program}", glob: false).exists() }
}

def outcomeOf(command) {
    def child = command.collect { word -> word.toString() }.execute()
    def output = new StringBuilder()
    def messages = new StringBuilder()
    child.waitForProcessOutput(output, messages)
    return [status: child.exitValue(), output: output.toString(), messages: messages.toString()]
}

def succeeds(command) {
    return outcomeOf(command).status == 0
}

// As a task finds it, or null.
def executableOf(step) {
    def folders = (System.getenv('PATH') ?: '').tokenize(':') + ["${projectDir}/bin"]
    return folders.collect { folder -> file("${folder}/modtector-${step}", glob: false) }.find { path -> path.exists() }
}

// Tasks may then have programs that this shell lacks.
def runsElsewhere(settings) {
    return settings.any { name, value ->
        value instanceof Map ? runsElsewhere(value) : value && (name in ['beforeScript', 'module', 'conda', 'spack'] || (name == 'executor' && value != 'local'))
    }
}

def refuseMissing(message) {
    def config = nextflow.Global.session.config
    def executor = config['executor'] instanceof Map ? config['executor']['name'] : config['executor']
    if (!runsElsewhere([process: config['process'], executor: executor ?: System.getenv('NXF_EXECUTOR')])) {
        error(message)
    }
    log.warn("On this machine: ${message} That does no harm if the tasks find it where they run.")
}

def imageProblem(engine, name) {
    if (name.startsWith('/') || name.endsWith('.sif')) {
        return file(name, glob: false).exists() ? null : 'does not exist. Convert the image with "apptainer build"'
    }
    if (engine in ['apptainer', 'singularity']) {
        def remedy = "Convert the image of run with \"${engine} build\", and give the file as --image"
        return name.startsWith('localhost/') ? "is out of ${engine}'s reach. ${remedy}" : null
    }
    // The machine that only submits jobs may have no engine of its own.
    if (!(engine in ['docker', 'podman']) || !isOnPath(engine, []) || succeeds([engine, 'image', 'inspect', name])) {
        return null
    }
    def isPulled = !name.startsWith('localhost/') && succeeds([engine, 'pull', name])
    return isPulled ? null : "cannot be found by ${engine}. Run \"npm ci && npm run images\" in ${projectDir}"
}

// What the switches and the sheet need of each other.
def checkNeeds(rows, options) {
    if (options.cell_output.contains('groups') && !rows.any { row -> row[4].barcodes }) {
        error('Groups of cells need a barcodes column, whose file has a group column.')
    }
    if (options.sites && rows && !rows.any { row -> row[2] && !row[0].single_cell }) {
        error('Sites are looked for in untreated reads, and no bulk sample has any.')
    }
}

// Each step knows best which programs its flags need.
def askStep(step, args) {
    def flags = declared('schemas/steps.json').steps[step].flags
    def given = ['annotation', 'index'].findAll { name -> params[name] && flags.containsKey('--' + name) }.collect { name -> "--${name}=${params[name]}" }
    def program = executableOf(step)
    def outcome = program ? outcomeOf([program] + wordsOf(args) + given + ['--check-programs']) : [status: 0]
    def message = outcome.messages?.trim()?.replaceFirst('^Error: ', '')
    // A shell's code for a command that it cannot find, be that Node or what the step needs.
    if (outcome.status == 127) {
        refuseMissing(message)
    }
    else if (outcome.status != 0) {
        error(message)
    }
}

// What starts a step on this machine as a task would, or null.
def launcherOf(engine, step) {
    def name = imageName(params, step).toString()
    if (!engine) {
        return executableOf(step) ? [executableOf(step)] : null
    }
    if (!isOnPath(engine, [])) {
        return null
    }
    if (engine in ['docker', 'podman']) {
        return [engine, 'run', '--rm', '--network', 'none', name, "modtector-${step}"]
    }
    return engine in ['apptainer', 'singularity'] && file(name, glob: false).exists() ? [engine, 'exec', name, "modtector-${step}"] : null
}

// Refuses another version. Where the step cannot be asked, an image's file stands for its build, and each task checks the version.
def buildOf(engine, step) {
    def launcher = launcherOf(engine, step)
    def lines = launcher ? outcomeOf(launcher + ['--version']).output.readLines() : []
    def version = declared('schemas/steps.json').version
    def name = imageName(params, step).toString()
    if (lines && lines[0] != "modtector ${version}") {
        def remedy = engine ? 'Build the images again with "npm run images"' : "Run \"npm ci\" in ${projectDir}, and take other versions off PATH"
        error("This workflow is modtector ${version}, and ${engine ? 'the image ' + name : launcher[0]} is ${lines[0]}. ${remedy}.")
    }
    def image = engine && !name.contains('://') ? file(name, glob: false) : null
    return lines.size() > 1 ? lines[1].tokenize(' ')[1] : image?.exists() ? "${image.size()}-${image.lastModified()}".toString() : ''
}

// Gives what tells this build from another.
def checkPrograms(jobs, rows) {
    def engine = workflow.containerEngine
    if (workflow.stubRun) {
        return ''
    }
    if (!engine && !executableOf('count')) {
        refuseMissing("The steps are not built. Run \"npm ci\" in ${projectDir}, or use a container profile.")
    }
    def steps = declared('schemas/steps.json').steps.keySet().findAll { step -> jobs.any { job -> job.step == step } }.toList()
    def distinct = steps.unique(false) { step -> engine ? imageName(params, step).toString() : step }
    distinct.findAll { _step -> engine }.each { step ->
        def name = imageName(params, step).toString()
        def problem = imageProblem(engine, name)
        if (problem) {
            error("The image ${name} ${problem}, or name your own with --image, or --image_prefix and --image_tag.")
        }
    }
    def builds = distinct.collect { step -> buildOf(engine, step) }
    jobs.findAll { job -> !engine && job.programs }.collect { job -> job.step }.unique().each { step ->
        def name = step + '_args'
        (rows.collect { row -> row[4][name] ?: params[name] } ?: [params[name]]).unique().each { args -> askStep(step, args) }
    }
    return builds.unique().sort().join(' ')
}

// For every task's ext.
def giveTasks(values) {
    def settings = nextflow.Global.session.config['process']
    settings.put('ext', (settings.ext ?: [:]) + values)
}

// A site's plain 'ignore' would give a killed job up at once.
def keepRetries() {
    def settings = nextflow.Global.session.config['process']
    if (settings.errorStrategy == 'ignore') {
        settings.put('errorStrategy', settings.ext?.retry_then_ignore ?: 'ignore')
    }
}
