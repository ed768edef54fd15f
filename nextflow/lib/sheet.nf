// Reads the sample sheet by the rules of src/formats/sample-sheet.ts, before any job starts.
include { declared ; unsafeCharacter } from './command'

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

def cellLabel(path) {
    def stem = path.name.replaceAll(/(?i)\.(bam|sam(\.gz)?|cram)$/, '').replaceAll(/(?i)\.sort(ed)?$/, '')
    return stem.find(/RHX\d+/) ?: stem.substring(stem.lastIndexOf('_') + 1) ?: stem
}

def filesOf(sheet, place, role, written) {
    if (!written) {
        return []
    }
    def pattern = written.startsWith('/') || written.contains('://') ? written : "${sheet.parent.toUriString()}/${written}".toString()
    def literal = file(pattern, glob: false)
    def isLiteral = literal.exists()
    if (isLiteral && literal.scheme == 'file' && literal.isDirectory()) {
        error("${place}: ${role} \"${written}\" is a folder. Give a file, or a glob such as ${written}/*.bam.")
    }
    if (!isLiteral && !written.find(/[*?\[{]/)) {
        error("${place}: the ${role} file \"${written}\" does not exist. Paths are relative to the sheet.")
    }
    def paths = isLiteral ? [literal] : files(pattern).findAll { path -> path.exists() }.sort { path -> path.toString() }
    if (!paths) {
        error("${place}: the ${role} glob \"${written}\" matches no file. Paths are relative to the sheet.")
    }
    def unsafe = paths.find { path -> unsafeCharacter(path) }
    if (unsafe) {
        error("${place}: ${unsafe} holds the character ${unsafeCharacter(unsafe)}, which Nextflow cannot stage safely. Rename it, or link to it.")
    }
    return paths.collect { path -> path.scheme == 'file' ? path.normalize() : path }
}

def isSingleCell(row) {
    return row.singlecell ==~ /(?i)true|yes|1/
}

def rowProblem(row, earlier, name) {
    def rule = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'
    def known = earlier.find { meta -> meta.id.equalsIgnoreCase(row.sample) }
    if (!(row.sample ==~ name)) {
        return "the sample name \"${row.sample}\" ${rule}."
    }
    if (row.condition && (!(row.condition ==~ name) || row.condition.contains('_vs_'))) {
        return "the condition \"${row.condition}\" ${rule}, without \"_vs_\"."
    }
    if (earlier.any { meta -> meta.condition != row.condition && meta.condition.equalsIgnoreCase(row.condition) }) {
        return "the condition \"${row.condition}\" differs from an earlier one only in letter case. Spell them alike."
    }
    if (!(row.singlecell ==~ /(?i)(|true|false|yes|no|1|0)/)) {
        return "single_cell is \"${row.singlecell}\", and must be true, false or empty."
    }
    if (known && (known.id != row.sample || known.condition != row.condition || known.single_cell != isSingleCell(row))) {
        def remedy = 'Rows of one sample are its lanes, and must agree in those. Give replicates their own names.'
        return "the sample \"${row.sample}\" is there twice, with another spelling, condition or single_cell. ${remedy}"
    }
    return known || row.treated ? null : 'treated is empty. Every sample needs its treated reads.'
}

def unalignedAmong(paths, schema) {
    return paths.findAll { path -> path.toString() =~ '(?i)' + schema['x-unaligned-files'] }
}

def matesProblem(sample, role, paths, mates, schema) {
    if (sample.meta.single_cell && unalignedAmong(paths, schema)) {
        return 'single cells must be aligned first, by STARsolo or Cell Ranger for example. Give their BAM files.'
    }
    def isWrong = mates && (mates.size() != paths.size() || unalignedAmong(paths + mates, schema) != paths + mates || mates.intersect(paths))
    return isWrong ? "${role}_2 needs one other FASTQ file for each FASTQ file of ${role}." : null
}

// A control may be repeated beside each lane.
def addFiles(sample, role, paths, mates, place, schema) {
    def problem = matesProblem(sample, role, paths, mates, schema)
    if (problem) {
        error("${place}: ${problem}")
    }
    paths.eachWithIndex { path, index ->
        // Remote file systems have no links to resolve, and refuse the call.
        def real = path.scheme == 'file' ? path.toRealPath() : path.toUriString()
        def earlier = sample.roleOf[real]
        if (earlier && earlier != role) {
            error("${place}: the same file is both the sample and a control. Give each its own reads.")
        }
        if (earlier == 'treated') {
            error("${place}: the sample \"${sample.meta.id}\" is there twice with the same treated file. Remove one row.")
        }
        if (!earlier) {
            sample.files[role].add(path)
            sample.mates[role].addAll(mates ? [mates[index]] : [])
        }
        sample.roleOf.put(real, role)
    }
    if (sample.mates[role] && sample.mates[role].size() != unalignedAmong(sample.files[role], schema).size()) {
        error("${place}: some ${role} FASTQ files of this sample have mates and some do not. Give all runs alike.")
    }
}

def addOverride(sample, column, spec, written, sheet, place) {
    def values = spec.format ? filesOf(sheet, place, column, written) : [written.toLowerCase()]
    if (spec['x-choices'] && !(values[0] in spec['x-choices'])) {
        error("${place}: ${column} is \"${written}\", and must be ${spec['x-choices'].join(', ')} or empty.")
    }
    if (values.size() > 1 || sample.own.getOrDefault(column, values[0]) != values[0]) {
        error("${place}: ${column} takes one value for a sample. Give its rows the same.")
    }
    sample.own.put(column, values[0])
}

def checkReplicates(sample, samples, schema) {
    def first = samples.find { each -> each.meta.condition && each.meta.condition == sample.meta.condition } ?: sample
    def column = schema['properties'].find { name, spec -> spec['x-in-replicates'] && sample.own[name] != first.own[name] }?.key
    if (column) {
        error("${sample.place}: the replicates \"${first.meta.id}\" and \"${sample.meta.id}\" differ in ${column}. Give them the same, or two conditions.")
    }
}

def checkLabels(paths, place) {
    def clash = paths.groupBy { path -> cellLabel(path).toLowerCase() }.values().find { owners -> owners.size() > 1 }
    if (clash) {
        error("${place}: ${clash[0]} and ${clash[1]} both get the label \"${cellLabel(clash[0])}\". Rename one of them.")
    }
}

// Returns [meta, treated, untreated, denatured, [mates, barcodes, and what it overrides]] for each sample, each role as a list of files.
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
    if (keys - known - ['']) {
        log.warn("${sheet}: these columns are not used: ${(keys - known - ['']).join(', ')}.")
    }
    def samples = [:]
    records.findAll { line, fields -> line > header[0] && fields.any() && !fields[0].startsWith('#') }.each { line, fields ->
        def place = "${sheet}, row ${line}"
        def row = known.collectEntries { key -> [key, (key in keys ? fields[keys.indexOf(key)] : '') ?: ''] }
        def earlier = samples.values().collect { sample -> sample.meta }
        def problem = fields.drop(keys.size()).any()
            ? 'there are more fields than columns. Quote a field that holds the separator.'
            : rowProblem(row, earlier, schema['properties'].sample.pattern)
        if (problem) {
            error("${place}: ${problem}")
        }
        def meta = [id: row.sample, condition: row.condition, single_cell: isSingleCell(row)]
        def sample = samples.get(row.sample) ?: [meta: meta, files: emptyLists(roles), mates: emptyLists(roles), barcodes: [], own: [:], roleOf: [:]]
        roles.each { role ->
            addFiles(sample, role, filesOf(sheet, place, role, row[role]), filesOf(sheet, place, role + '_2', row[role + '2']), place, schema)
        }
        schema['properties']
            .findAll { column, spec -> spec['x-overrides'] && row[keysOf([column])[0]] }
            .each { column, spec -> addOverride(sample, column, spec, row[keysOf([column])[0]], sheet, place) }
        def barcodes = (sample.barcodes + filesOf(sheet, place, 'barcodes', row.barcodes)).unique()
        if (barcodes.size() > (meta.single_cell ? 1 : 0)) {
            error("${place}: barcodes takes one file for a sample, in a row whose single_cell is true.")
        }
        samples.put(row.sample, sample + [place: place, barcodes: barcodes])
    }
    if (!samples) {
        error("${sheet} has no samples under its header.")
    }
    return samples.values().collect { sample ->
        checkReplicates(sample, samples.values(), schema)
        roles.each { role -> checkLabels(sample.meta.single_cell ? sample.files[role] : [], sample.place) }
        [sample.meta] + roles.collect { role -> sample.files[role] } + [[mates: sample.mates, barcodes: sample.barcodes] + sample.own]
    }
}
