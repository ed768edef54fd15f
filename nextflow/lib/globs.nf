// Matches a sheet's globs as src/io/glob.ts does. Nextflow's own ** would miss the folder itself. This file includes nothing.

// {a,b} and {1..12}, the innermost first.
def expandBraces(pattern) {
    def found = pattern =~ /\{(?:(\d{1,6})\.\.(\d{1,6})|([^{}]*,[^{}]*))\}/
    if (!found.find()) {
        return [pattern]
    }
    def first = found.group(1)
    def parts = first
        ? (first.toInteger()..found.group(2).toInteger()).collect { number -> number.toString().padLeft(first.startsWith('0') ? first.length() : 0, '0') }
        : found.group(3).split(',', -1).toList()
    def before = pattern.take(found.start())
    def after = pattern.drop(found.end())
    return parts.collectMany { part -> expandBraces(before + part + after) }
}

def entriesOf(folder) {
    return folder.isDirectory() ? folder.listFiles().toList() : []
}

def patternOf(part) {
    def pieces = part.findAll(/(?s)\[[!^]?+\]?+[^\]]*\]|./).collect { piece ->
        def members = piece.length() > 2 ? piece.substring(1, piece.length() - 1).replaceAll(/[\\\[\]&]/, '\\\\$0').replaceFirst('^!', '^') : null
        members ? "[${members}]" : piece == '*' ? '.*' : piece == '?' ? '.' : java.util.regex.Pattern.quote(piece)
    }
    return '(?s)' + (part.startsWith('.') ? '' : '(?!\\.)') + pieces.join('')
}

def matchParts(path, parts) {
    if (!parts) {
        return path.exists() && !path.isDirectory() ? [path] : []
    }
    def rest = parts.drop(1)
    if (parts[0] == '**') {
        // A link to a folder above would lead round and round.
        def folders = entriesOf(path).findAll { entry -> entry.isDirectory() && !entry.name.startsWith('.') && !path.toRealPath().startsWith(entry.toRealPath()) }
        return matchParts(path, rest ?: ['*']) + folders.collectMany { folder -> matchParts(folder, parts) }
    }
    def pattern = patternOf(parts[0])
    def entries = parts[0].find(/[*?\[]/) ? entriesOf(path).findAll { entry -> entry.name ==~ pattern } : [path.resolve(parts[0])]
    return entries.collectMany { entry -> matchParts(entry, rest) }
}

// The local files, sorted.
def matchGlob(pattern, folder) {
    return expandBraces(pattern)
        .collectMany { each -> matchParts(each.startsWith('/') ? folder.root : folder, each.tokenize('/')) }
        .collect { path -> path.normalize() }
        .toSet()
        .sort { path -> path.toString() }
}
