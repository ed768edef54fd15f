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

def checkStepFlags() {
    declared('schemas/steps.json').steps.each { step, spec ->
        def problem = params.containsKey(step + '_args') ? flagProblem(wordsOf(params[step + '_args']), spec.flags) : null
        if (problem) {
            error("In --${step}_args: ${problem} See \"modtector ${step} --help\".")
        }
    }
}

def isOnPath(program, further) {
    return ((System.getenv('PATH') ?: '').tokenize(':') + further).any { folder -> file("${folder}/${program}", glob: false).exists() }
}

def succeeds(command) {
    def child = command.collect { word -> word.toString() }.execute()
    child.waitForProcessOutput()
    return child.exitValue() == 0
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
def askStep(step) {
    def flags = declared('schemas/steps.json').steps[step].flags
    def given = ['annotation', 'index'].findAll { name -> params[name] && flags.containsKey('--' + name) }.collect { name -> "--${name}=${params[name]}" }
    def program = isOnPath("modtector-${step}", []) ? "modtector-${step}" : "${projectDir}/bin/modtector-${step}"
    def command = [program] + wordsOf(params[step + '_args']) + given + ['--check-programs']
    def child = command.collect { word -> word.toString() }.execute()
    def messages = child.errorStream.text
    if (child.waitFor() != 0) {
        error(messages.trim().replaceFirst('^Error: ', ''))
    }
}

def checkPrograms(jobs) {
    def engine = workflow.containerEngine
    if (workflow.stubRun) {
        return null
    }
    if (!engine && !isOnPath('modtector-count', ["${projectDir}/bin"])) {
        error("The steps are not built. Run \"npm ci\" in ${projectDir}, or use a container profile.")
    }
    jobs.findAll { job -> !engine && job.programs }.collect { job -> job.step }.unique().each { step -> askStep(step) }
    def steps = declared('schemas/steps.json').steps.keySet().findAll { step -> jobs.any { job -> job.step == step } }
    def names = engine ? steps.collect { step -> imageName(params, step).toString() }.unique() : []
    names.each { name ->
        def problem = imageProblem(engine, name)
        if (problem) {
            error("The image ${name} ${problem}, or name your own with --image, or --image_prefix and --image_tag.")
        }
    }
}

// A site's plain 'ignore' would give a killed job up at once.
def keepRetries() {
    def settings = nextflow.Global.session.config['process']
    if (settings.errorStrategy == 'ignore') {
        settings.put('errorStrategy', settings.ext?.retry_then_ignore ?: 'ignore')
    }
}
