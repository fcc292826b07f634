package dabc.roc.internal.event;

/** Why an event cannot be calibrated. */
enum Rejection {
    MALFORMED("a subevent is not a ROC's epoch marker, sync, messages and sync"),
    UNMATCHED("a board does not begin and end it with the first board's syncs"),
    BOARD_COUNT("its number of subevents is not NumRocs"),
    BOARD_ORDER("its boards are not those of the first event, in the same order"),
    ONE_EPOCH("both syncs lie in one epoch"),
    EPOCH_JUMP("the epoch goes back, or jumps by more than 2 s"),
    SYNC_UNTIMED("a lost packet leaves a sync without its epoch"),
    MASTER_SYNC("the sync numbers of ROC 0 are not the low 24 bits of their epochs"),
    CLOCK("a board's clock is more than 1 % off the first board's");

    final String words;

    Rejection(String words) {
        this.words = words;
    }
}
