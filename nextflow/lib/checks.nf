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
        return name.startsWith('localhost/') ? "is out of ${engine}'s reach. Convert the image of run with \"${engine} build\", and give the file as --image" : null
    }
    // The machine that only submits jobs may have no engine of its own.
    if (!(engine in ['docker', 'podman']) || !isOnPath(engine, []) || succeeds([engine, 'image', 'inspect', name])) {
        return null
    }
    return !name.startsWith('localhost/') && succeeds([engine, 'pull', name]) ? null : "cannot be found by ${engine}. Run \"npm ci && npm run images\" in ${projectDir}"
}

def checkPrograms(steps) {
    def engine = workflow.containerEngine
    if (workflow.stubRun) {
        return null
    }
    if (!engine && !isOnPath('modtector-count', ["${projectDir}/bin"])) {
        error("The steps are not built. Run \"npm ci\" in ${projectDir}, or use a container profile.")
    }
    def names = engine ? steps.collect { step -> imageName(params, step).toString() }.unique() : []
    names.each { name ->
        def problem = imageProblem(engine, name)
        if (problem) {
            error("The image ${name} ${problem}, or name your own with --image, or --image_prefix and --image_tag.")
        }
    }
}
