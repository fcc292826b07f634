package dabc.core.internal.runs;

/**
 * Which run a worker's share belongs to. Workers keep it, so that a restarted controller finds its record.
 *
 * @param number 0 until the controller has one
 * @param record the record's path on the controller's host
 */
record RunTag(String id, long number, String record) {
    static final RunTag NONE = new RunTag("", 0, "");

    Fields toJson(Fields json) {
        return json.put("run", id).put("number", number).put("record", record);
    }

    static RunTag fromJson(Fields json) {
        return new RunTag(json.text("run"), json.number("number"), json.text("record"));
    }
}
