// What the modules use to build their commands. Every word is quoted, so none is ever run as shell.

def asList(items) {
    return items instanceof Collection ? items.toList() : [items]
}

def quoted(words) {
    return asList(words).collect { word -> "'" + word.toString().replace("'", "'\\''") + "'" }.join(' ')
}

// A flag with its files, or nothing without any. A table's summary travels beside it and is not named.
def option(flag, files) {
    def named = asList(files).findAll { path -> !path.toString().endsWith('.summary.json') }
    return named ? "${flag} ${quoted(named)}" : ''
}

// Splits as a shell would, with nothing expanded. Name task.ext.args in the script itself: only then does -resume see it change.
def stepArguments(args) {
    def words = (args ?: '').toString().findAll(/(?:'[^']*'|"[^"]*"|[^\s'"])+/)
    return quoted(words.collect { word -> word.replaceAll(/'([^']*)'|"([^"]*)"/, '$1$2') })
}

def image(task, step) {
    def prefix = (task.ext.image_prefix ?: 'localhost/modtector').toString()
    def tag = task.ext.image_tag ?: '0.1.0'
    return prefix.startsWith('/') ? "${prefix}-${step}_${tag}.sif" : "${prefix}-${step}:${tag}"
}

def writeVersions(step) {
    return "modtector-${step} --version | sed 's/ /: /' > versions.yml"
}

// Results are written under meta.folder, which publishing keeps.
def outputPrefix(prefix, meta) {
    return [meta.folder, prefix ?: meta.id].findAll().join('/')
}
