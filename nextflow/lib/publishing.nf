// The output folder: who holds it, and what need not be written there. This file includes nothing.

def beatOf(path) {
    try {
        return path.text
    }
    catch (IOException _gone) {
        return null
    }
}

def isBeating(path, lock) {
    def first = beatOf(path)
    def hasMoved = (1..lock.patienceMs.intdiv(lock.beatMs)).any { _beat ->
        Thread.sleep(lock.beatMs as Long)
        first == null || beatOf(path) != first
    }
    return hasMoved && beatOf(path) != null
}

// As src/declared/lock.ts describes. An object store has no such lock.
def holdFolder(outdir, lock) {
    if (outdir.scheme != 'file') {
        return null
    }
    def kernelsName = file('/proc/sys/kernel/hostname')
    def host = kernelsName.exists() ? kernelsName.text.trim() : InetAddress.getLocalHost().getHostName()
    def folder = outdir.resolve(lock.folder)
    def own = folder.resolve("${host}.${ProcessHandle.current().pid()}")
    def session = nextflow.Global.session
    def timer = new Timer(true)
    folder.mkdirs()
    own.toFile().setText('0')
    own.toFile().deleteOnExit()
    def beat = {
        if (own.exists()) {
            own.toFile().setText(System.nanoTime().toString())
        }
        else {
            timer.cancel()
            session.abort(new nextflow.exception.AbortRunException("Another run has taken ${outdir} over, or its lock was removed, so this one stops."))
        }
    }
    timer.schedule(beat as TimerTask, lock.beatMs as Long, lock.beatMs as Long)
    folder.listFiles().findAll { path -> path != own && path.name ==~ /.*\.\d+/ }.each { other ->
        def pid = other.name.tokenize('.').last()
        def place = other.name.dropRight(pid.length() + 1)
        def hasEndedHere = place == host && !ProcessHandle.of(pid as Long).isPresent()
        if (!hasEndedHere && isBeating(other, lock)) {
            error("Another run is writing to ${outdir}: process ${pid} on ${place}. Wait for it, stop it, or choose another outdir.")
        }
        other.delete()
    }
}

// Of a file, or of each file in a folder.
def filesIn(path, name) {
    return path.isDirectory() ? path.listFiles().toList().collectEntries { entry -> filesIn(entry, name + '/' + entry.name) } : [(name): path]
}

// The record says which task's file was last sent there. The copy must also be whole, and made after that.
def isPublished(source, target, record, origin) {
    if (!record.exists() || !target.exists() || record.text != origin) {
        return false
    }
    def copies = filesIn(target, '')
    def originals = filesIn(source, '')
    def since = record.lastModified()
    return copies.keySet() == originals.keySet() && copies.every { name, copy -> copy.size() == originals[name].size() && copy.lastModified() >= since }
}

// Whether to leave an output unpublished. If not, it is noted as sent.
def staysUnpublished(name, folder, outdir, settings) {
    if (settings.discardsAlignments && name ==~ /aligned\/.*(\.bam|\.bai|index|\.pieces)/) {
        return true
    }
    def source = folder ? file(folder, glob: false).resolve(name) : null
    def record = outdir.resolve(settings.records).resolve(name + '.txt')
    def origin = source ? "${settings.mode} ${source.toUriString()} ${source.lastModified()}".toString() : ''
    if (source && isPublished(source, outdir.resolve(name), record, origin)) {
        return true
    }
    record.parent.mkdirs()
    record.write(origin)
    return false
}

// Gives what conf/modules.config asks of each output. A task from the cache does not know its folder, so its variable origin keeps that.
def publishingFilter(outdir, settings) {
    def ours = nextflow.Global.session.config['process']['withName:MODTECTOR_.*']
    def saveAs = ours.ext.remove('save_as')
    // A site may publish in a way of its own.
    if (ours.publishDir instanceof Map && ours.publishDir.saveAs?.thisObject?.is(saveAs.thisObject)) {
        ours.publishDir.put('saveAs', saveAs)
    }
    def filter = { task, name ->
        def origin = task.getBinding()['origin']
        if (task.workDir && !origin) {
            origin.add(task.workDir.toUriString())
        }
        return staysUnpublished(name, origin[0], outdir, settings)
    }
    return filter as java.util.function.BiPredicate
}
