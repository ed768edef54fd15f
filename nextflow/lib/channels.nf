// The stages pass maps. These add a job's results to them.

// Each item, with the files of the job whose meta.id is idOf(item) under `key`. An empty id gives [], and a failed job drops the item.
def attach(items, key, results, idOf) {
    def byId = results.map { meta, paths -> [meta.id.toString(), paths] }
    return items
        .map { item -> [idOf.call(item).toString(), item] }
        .combine(byId, by: 0)
        .map { _id, item, paths -> item + [(key): paths] }
        .mix(items.filter { item -> !idOf.call(item) }.map { item -> item + [(key): []] })
}

// A job as [meta, inputs...], with the run's annotation, if there is one, riding on its first input.
def annotated(job, settings) {
    def first = job[1] instanceof Collection ? job[1] : [job[1]]
    return settings.annotation ? [job[0] + [with_annotation: true], first + settings.annotation] + job.drop(2) : job
}

// Of [key, size, member], the members of each group that is complete.
def completeGroups(members) {
    return members
        .map { key, size, member -> [groupKey(key, size), member] }
        .groupTuple()
        .filter { key, group -> group.size() == key.getGroupSize() }
        .map { _key, group -> group.toList() }
}

// A file, [] or any channel of one file or of [meta, file], as a value that every job can read. `ready` is any value channel.
def asValue(input, ready) {
    def isPlain = input == null || input instanceof Path || input instanceof Collection || input instanceof CharSequence
    def listed = isPlain ? ready.map { _value -> [input ?: []] } : input.toList()
    return listed.map { items ->
        def first = items ? items[0] : []
        def path = first instanceof List && first && first[0] instanceof Map ? first[1] : first
        path instanceof CharSequence ? file(path.toString(), glob: false) : path
    }
}

// The items for which a value from asValue is given, or with `isGiven` false is not.
def where(items, value, isGiven) {
    return items
        .map { item -> [item] }
        .combine(value.map { path -> path != [] })
        .filter { _item, given -> given == isGiven }
        .map { item, _given -> item }
}

// A map of value channels as one value, a map.
def together(values) {
    def maps = values.collect { name, value -> value.map { item -> [(name): item] } }
    return maps.inject { all, next -> all.combine(next).map { one, other -> one + other } }.first()
}

// The samples' conditions, as maps with id and members. One that has lost a replicate is left out.
def conditionsOf(samples) {
    return completeGroups(samples.filter { sample -> sample.condition }.map { sample -> [sample.condition, sample.replicates, sample] })
        .map { members ->
            members[0].subMap(['rank', 'settings', 'own', 'sequences']) + [id: members[0].condition, members: members.toSorted { sample -> sample.row }]
        }
}

// The count tables of a condition's samples in one role. A control that they share stands once.
def tablesOf(condition, role) {
    return condition.members.unique(false) { sample -> sample.libraries[role].id }.collectMany { sample -> sample[role] }
}

// Those of the plan's contrasts whose conditions are both there, as maps with id, first and second.
def pairsOf(conditions, plan) {
    return conditions.toList().map { all -> [all] }.combine(plan).flatMap { all, whole ->
        def byName = all.collectEntries { condition -> [condition.id, condition] }
        whole.contrasts
            .findAll { names -> names.every { name -> byName.containsKey(name) } }
            .collect { first, second -> [id: first + '_vs_' + second, first: byName[first], second: byName[second]] }
    }
}
