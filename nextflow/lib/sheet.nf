// Reads the sample sheet by the rules of src/formats/sample-sheet.ts, before any job starts.
include { problemOfCells } from './cells'
include { declared ; unsafeCharacter } from './command'
include { matchGlob } from './globs'

def excerpt(text) {
    return '"' + (text.length() > 60 ? text.take(60) + '…' : text).replaceAll(/["\\]/, '\\\\$0').replace('\n', '\\n') + '"'
}

def decode(sheet) {
    def bytes = sheet.bytes
    def hasMark = bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1))
    def encoding = hasMark ? 'UTF-16' : bytes.length < 2 ? 'UTF-8' : bytes[1] == 0 ? 'UTF-16LE' : bytes[0] == 0 ? 'UTF-16BE' : 'UTF-8'
    return new String(bytes, encoding).replace('\uFEFF', '').replaceAll('\r\n?', '\n')
}

// Each record as [line, fields]. A quoted field may hold separators and line ends.
def splitRecords(text, separator) {
    def fields = (text + '\n').findAll(/(?: *"[^"]*(?:""[^"]*)*" *|[^\n/ + separator + /]*)[\n/ + separator + /]/)
    def records = [[1, []]]
    def line = 1
    fields.each { field ->
        def value = field.substring(0, field.length() - 1).trim()
        records.last()[1].add(value ==~ /(?s)".*"/ ? value.substring(1, value.length() - 1).replace('""', '"').trim() : value)
        line += field.count('\n')
        if (field.endsWith('\n')) {
            records.add([line, []])
        }
    }
    return records
}

def keysOf(titles) {
    return titles.collect { title -> title.toLowerCase().replaceAll('[^a-z0-9]', '') }
}

def emptyLists(keys) {
    return keys.collectEntries { key -> [key, []] }
}

def filesOf(sheet, role, written) {
    if (!written) {
        return []
    }
    def isRemote = written.contains('://') || (sheet.scheme != 'file' && !written.startsWith('/'))
    def pattern = written.startsWith('/') || written.contains('://') ? written : "${sheet.parent.toUriString()}/${written}".toString()
    def literal = file(pattern, glob: false)
    def isLiteral = literal.exists()
    if (isLiteral && !isRemote && literal.isDirectory()) {
        error("${role} ${excerpt(written)} is a folder. Give a file, or a glob such as ${written}/*.bam.")
    }
    if (!isLiteral && !written.find(/[*?\[{]/)) {
        error("the ${role} file ${excerpt(written)} does not exist. Paths are relative to the sheet.")
    }
    def paths = isLiteral
        ? [isRemote ? literal : literal.normalize()]
        : isRemote ? files(pattern).sort { path -> path.toString() } : matchGlob(written, sheet.scheme == 'file' ? sheet.parent : literal)
    if (!paths) {
        error("the ${role} glob ${excerpt(written)} matches no file. Paths are relative to the sheet.")
    }
    def unsafe = paths.find { path -> unsafeCharacter(path) }
    if (unsafe) {
        error("${unsafe} holds the character ${unsafeCharacter(unsafe)}, which Nextflow cannot stage safely. Rename it, or link to it.")
    }
    return paths
}

def isSingleCell(row) {
    return row.singlecell ==~ /(?i)true|yes|1/
}

def checkRow(row, earlier, name) {
    def rule = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'
    def known = earlier.find { meta -> meta.id.equalsIgnoreCase(row.sample) }
    if (!(row.sample ==~ name)) {
        error("the sample name ${excerpt(row.sample)} ${rule}.")
    }
    if (row.condition && (!(row.condition ==~ name) || row.condition.contains('_vs_'))) {
        error("the condition ${excerpt(row.condition)} ${rule}, without \"_vs_\".")
    }
    if (earlier.any { meta -> meta.condition != row.condition && meta.condition.equalsIgnoreCase(row.condition) }) {
        error("the condition ${excerpt(row.condition)} differs from an earlier one only in letter case. Spell them alike.")
    }
    if (!(row.singlecell ==~ /(?i)(|true|false|yes|no|1|0)/)) {
        error("single_cell is ${excerpt(row.singlecell)}, and must be true, false or empty.")
    }
    if (known && (known.id != row.sample || known.condition != row.condition || known.single_cell != isSingleCell(row))) {
        def remedy = 'Rows of one sample are its lanes, and must agree in those. Give replicates their own names.'
        error("the sample ${excerpt(row.sample)} is there twice, with another spelling, condition or single_cell. ${remedy}")
    }
    if (!known && !row.treated) {
        error('treated is empty. Every sample needs its treated reads.')
    }
}

// `kind` is unaligned-files or count-tables.
def among(paths, kind, schema) {
    return paths.findAll { path -> path.toString() =~ '(?i)' + schema['x-' + kind] }
}

// Remote file systems have no links to resolve, and refuse the call.
def realPath(path) {
    return path.scheme == 'file' ? path.toRealPath().toString() : path.toUriString()
}

def checkKinds(sample, role, paths, mates, schema) {
    def all = sample.files[role] + paths
    if (sample.meta.single_cell && !(among(all, 'unaligned-files', schema).size() in [0, all.size()])) {
        error("${role} has both aligned and unaligned cells. Give them as two samples.")
    }
    if (sample.meta.single_cell && role == 'treated' && among(paths, 'count-tables', schema)) {
        error('single cells must be BAM files. Leave single_cell empty to sum their tables, or score them with "modtector reactivity --batch".')
    }
    if (!(among(all, 'count-tables', schema).size() in [0, all.size()])) {
        error("${role} has both count tables and reads. Count the reads first, and give the tables.")
    }
    if (mates && (mates.size() != paths.size() || among(paths + mates, 'unaligned-files', schema) != paths + mates || mates.intersect(paths))) {
        error("${role}_2 needs one other FASTQ file for each FASTQ file of ${role}.")
    }
}

// A control may be repeated beside each lane.
def addFiles(sample, role, paths, mates, schema) {
    checkKinds(sample, role, paths, mates, schema)
    paths.eachWithIndex { path, index ->
        def real = realPath(path)
        def earlier = sample.roleOf[real]
        if (earlier && earlier != role) {
            error('the same file is both the sample and a control. Give each its own reads.')
        }
        if (earlier == 'treated') {
            error("the sample ${excerpt(sample.meta.id)} is there twice with the same treated file. Remove one row.")
        }
        if (!earlier) {
            sample.files[role].add(path)
            sample.mates[role].addAll(mates ? [mates[index]] : [])
        }
        sample.roleOf.put(real, role)
    }
    if (sample.mates[role] && sample.mates[role].size() != among(sample.files[role], 'unaligned-files', schema).size()) {
        error("some ${role} FASTQ files of this sample have mates and some do not. Give all runs alike.")
    }
}

def addOverride(sample, column, spec, written, sheet) {
    def values = spec.format ? filesOf(sheet, column, written) : [spec['x-choices'] ? written.toLowerCase() : written]
    if (spec.pattern && !(written ==~ spec.pattern)) {
        error("${column} is ${excerpt(written)}, and must be ${spec['x-expected']}.")
    }
    if (spec['x-flags-of'] && written.replaceAll(/'[^']*'|"[^"]*"/, '').find(/['"]/)) {
        error("a quote is not closed in ${column}.")
    }
    if (column == 'cell_tag' && !sample.meta.single_cell) {
        error('cell_tag needs a row whose single_cell is true.')
    }
    if (spec['x-choices'] && !(values[0] in spec['x-choices'])) {
        error("${column} is ${excerpt(written)}, and must be ${spec['x-choices'].join(', ')} or empty.")
    }
    if (values.size() > 1 || sample.own.getOrDefault(column, values[0]) != values[0]) {
        error("${column} takes one value for a sample. Give its rows the same.")
    }
    sample.own.put(column, values[0])
}

def addBarcodes(sample, written, sheet) {
    def lists = filesOf(sheet, 'barcodes', written)
    if (lists && (!sample.meta.single_cell || (sample.barcodes + lists).toSet().size() > 1)) {
        error('barcodes takes one file for a sample, in a row whose single_cell is true.')
    }
    sample.put('barcodes', sample.barcodes ?: lists)
}

def checkReplicates(sample, samples, schema) {
    def first = samples.find { each -> each.meta.condition && each.meta.condition == sample.meta.condition } ?: sample
    def column = schema['properties'].find { name, spec -> spec['x-in-replicates'] && sample.own[name] != first.own[name] }?.key
    if (column) {
        error("the replicates \"${first.meta.id}\" and \"${sample.meta.id}\" differ in ${column}. Give them the same, or two conditions.")
    }
}

def warnOfSameReads(samples) {
    def owners = [:]
    samples.findAll { sample -> sample.meta.condition }.each { sample ->
        def keys = sample.files.treated.collect { path -> sample.meta.condition + ' ' + realPath(path) }
        def other = keys.collect { key -> owners.putIfAbsent(key, sample.meta.id) }.find()
        if (other) {
            log.warn("The replicates ${other} and ${sample.meta.id} have the same treated reads, so their agreement means nothing. Give each its own.")
        }
    }
}

// Does the work, and notes what it refuses. Tells whether it passed.
def passes(problems, place, work) {
    try {
        work.call()
        return true
    }
    catch (nextflow.exception.WorkflowScriptErrorException refusal) {
        problems.add("${place}: ${refusal.message}")
        return false
    }
}

def addRow(sample, row, sheet, schema, problems) {
    def ofRoles = sample.files.keySet().collect { role ->
        passes(problems, sample.place) { addFiles(sample, role, filesOf(sheet, role, row[role]), filesOf(sheet, role + '_2', row[role + '2']), schema) }
    }
    def ofOverrides = schema['properties']
        .findAll { column, spec -> spec['x-overrides'] && row[keysOf([column])[0]] }
        .collect { column, spec -> passes(problems, sample.place) { addOverride(sample, column, spec, row[keysOf([column])[0]], sheet) } }
    def ofBarcodes = passes(problems, sample.place) { addBarcodes(sample, row.barcodes, sheet) }
    sample.put('isSound', sample.isSound && (ofRoles + ofOverrides + [ofBarcodes]).every())
}

// Returns [meta, treated, untreated, denatured, [mates, barcodes, and what it overrides]] for each sample, each role as a list of files.
// A bad sheet is refused with all its errors.
def readSheet(sheet) {
    def schema = declared('schemas/sheet.schema.json').items
    def known = keysOf(schema['properties'].keySet())
    def roles = ['treated', 'untreated', 'denatured']
    def isHeader = { record -> keysOf(record[1]).containsAll(schema['x-header']) }
    def text = decode(sheet)
    def records = [',', ';', '\t', '|', ' '].collect { separator -> splitRecords(text, separator) }.find { all -> all.any(isHeader) }
    if (!records) {
        error("${sheet} has no header with the columns sample, treated and untreated. Add it; untreated may then be left empty.")
    }
    def header = records.find(isHeader)
    def keys = keysOf(header[1])
    def repeated = known.find { key -> keys.count(key) > 1 }
    if (repeated) {
        error("${sheet}, line ${header[0]}: the column ${repeated} is there twice. Remove one.")
    }
    def samples = [:]
    def problems = []
    records.findAll { line, fields -> line > header[0] && fields.any() && !fields[0].startsWith('#') }.each { line, fields ->
        def place = "${sheet}, row ${line}"
        def row = known.collectEntries { key -> [key, (key in keys ? fields[keys.indexOf(key)] : '') ?: ''] }
        def isNamed = passes(problems, place) {
            if (fields.drop(keys.size()).any()) {
                error('there are more fields than columns. Quote a field that holds the separator.')
            }
            checkRow(row, samples.values().collect { sample -> sample.meta }, schema['properties'].sample.pattern)
        }
        if (isNamed) {
            def meta = [id: row.sample, condition: row.condition, single_cell: isSingleCell(row)]
            samples.putIfAbsent(row.sample, [meta: meta, files: emptyLists(roles), mates: emptyLists(roles), barcodes: [], own: [:], roleOf: [:], isSound: true])
            samples.get(row.sample).put('place', place)
            addRow(samples.get(row.sample), row, sheet, schema, problems)
        }
    }
    def sound = samples.values().findAll { sample -> sample.isSound }
    sound.each { sample ->
        passes(problems, sample.place) { checkReplicates(sample, sound, schema) }
        sample.files.findAll { _role, paths -> sample.meta.single_cell && !among(paths, 'count-tables', schema) }.each { role, paths ->
            def problem = problemOfCells(paths, role, among(paths, 'unaligned-files', schema))
            passes(problems, sample.place) { problem ? error(problem) : null }
        }
    }
    def rest = problems.size() - schema['x-most-errors']
    if (problems) {
        error((problems.take(schema['x-most-errors']) + (rest > 0 ? ["${sheet} has ${rest} more errors."] : [])).join('\n'))
    }
    if (!samples) {
        error("${sheet} has no samples under its header.")
    }
    def unused = header[1].findAll { title -> title && !(keysOf([title])[0] in known) }
    if (unused) {
        log.warn("${sheet}: these columns are not used: ${unused.join(', ')}.")
    }
    warnOfSameReads(sound)
    return sound.collect { sample ->
        [sample.meta] + roles.collect { role -> sample.files[role] } + [[mates: sample.mates, barcodes: sample.barcodes] + sample.own]
    }
}
