// What the modules use to build their commands. Every word is quoted, so none is ever run as shell.
// This file includes nothing: Nextflow 25.04's strict parser fails on a file with includes that is itself included twice.

def asList(items) {
    return items instanceof Collection ? items.toList() : [items]
}

// Of a module's inputs, each a file or a list of them.
def megabytesOf(inputs) {
    return inputs.collectMany { input -> asList(input) }.sum(0L) { path -> path.size() }.intdiv(1000000)
}

def quoted(words) {
    return asList(words).collect { word -> "'" + word.toString().replace("'", "'\\''") + "'" }.join(' ')
}

// Nextflow writes these unescaped into the scripts that stage files and start containers.
def unsafeCharacter(path) {
    return path.toString().find(/['"$`\\;&|<>*?{}\[\]!\p{Cntrl}]/)
}

// A flag with its files, or nothing without any. A table's summary travels beside it and is not named.
def option(flag, files) {
    def named = asList(files).findAll { path -> !path.toString().endsWith('.summary.json') }
    return named ? "${flag} ${quoted(named)}" : ''
}

// `riders` says, by flag and in order, how many of the last files are for that flag instead.
def withRiders(flag, files, riders) {
    def own = asList(files).dropRight(riders.values().sum())
    def counts = riders.values().toList()
    def further = riders.keySet().toList().withIndex().collect { rider, at ->
        option(rider, asList(files).drop(own.size() + counts.take(at).sum(0)).take(counts[at]))
    }
    return ([option(flag, own)] + further).findAll().join(' ')
}

// A flag with its value or values, or nothing without any.
def setting(flag, value) {
    return value ? "${flag} ${quoted(value)}" : ''
}

// For a stub: empty files, and folders for the paths that end in a slash.
def makeEmpty(paths) {
    def commands = paths.collect { path ->
        def folder = path.contains('/') ? path.substring(0, path.lastIndexOf('/')) : '.'
        "mkdir -p ${quoted(folder)}" + (path.endsWith('/') ? '' : " && touch ${quoted(path)}")
    }
    return commands.join('\n    ')
}

// Splits as a shell would, with nothing expanded.
def wordsOf(args) {
    def words = (args ?: '').toString().findAll(/(?:'[^']*'|"[^"]*"|[^\s'"])+/)
    return words.collect { word -> word.replaceAll(/'([^']*)'|"([^"]*)"/, '$1$2') }
}

// Name task.ext.args in the script itself: only then does -resume see it change.
def stepArguments(args) {
    return quoted(wordsOf(args))
}

// One of the JSON files that "npm run derive" writes.
def declared(path) {
    return new groovy.json.JsonSlurper().parseText(moduleDir.resolve('../../' + path).text)
}

// What lib/plan needs to know, since it can include nothing.
def declarations() {
    return declared('schemas/jobs.json') + [sheet: declared('schemas/sheet.schema.json').items, wordsOf: { args -> wordsOf(args) }]
}

// `settings` has image, or image_prefix and image_tag.
def imageName(settings, step) {
    def prefix = (settings.image_prefix ?: 'localhost/modtector').toString()
    def tag = settings.image_tag ?: declared('schemas/steps.json').version
    return settings.image ?: (prefix.startsWith('/') ? "${prefix}-${step}_${tag}.sif" : "${prefix}-${step}:${tag}")
}

def image(task, step) {
    return imageName([image: task.ext.image, image_prefix: task.ext.image_prefix, image_tag: task.ext.image_tag], step)
}

// Writes versions.yml. `_build` is given only so that -resume sees it change.
def requireVersion(step, version, _build) {
    def refusal = "Error: This workflow is modtector ${version}, and \$(command -v modtector-${step}) is \$first. Use the executables or images of ${version}."
    return [
        "found=\$(modtector-${step} --version)",
        'first=$(echo "$found" | sed -n 1p)',
        "[ \"\$first\" = 'modtector ${version}' ] || { echo \"${refusal}\" >&2; exit 1; }",
        "echo \"\$found\" | sed '1s/ /: /; 2s/^build /modtector_build: /' > versions.yml",
    ].join('\n    ')
}

// Files that are staged each in a folder of its own part a table from its summary.
def linkSummaries(files) {
    def paths = asList(files).collect { path -> path.toString() }
    def stemOf = { path -> path.tokenize('/').last().replaceAll(/(?i)(\.summary\.json|(\.csv)?(\.gz)?)$/, '') }
    def links = paths.withIndex().findAll { path, _index -> path.endsWith('.summary.json') }.collect { summary, index ->
        def tables = (paths.take(index).reverse() + paths.drop(index)).findAll { path -> !path.endsWith('.summary.json') }
        def folder = tables.find { path -> stemOf.call(path) == stemOf.call(summary) }?.replaceAll(/[^\/]*$/, '')
        folder ? "ln -s ${quoted(['../' + summary, folder])}" : ''
    }
    return links.findAll().join('\n    ')
}

// Results are written under meta.folder, which publishing keeps.
def outputPrefix(prefix, meta) {
    return [meta.folder, prefix ?: meta.id].findAll().join('/')
}
