package dabc.core.internal.balance;

import dabc.core.internal.flow.Traffic;

/**
 * What core has counted at the two ends of a link. An output whose transport was changed has several links, which share
 * its count of what was sent.
 *
 * @param unprocessed what was taken from the queue only to be released
 */
public record LinkCounters(String place, Traffic sent, Traffic received, Traffic unprocessed) {}
