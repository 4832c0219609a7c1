package dev.satchel.client.remote;

import dev.satchel.protocol.Entry;

/**
 * An entry of a listing.
 *
 * @param locator whatever the remote needs to download this version of it, in a short text that can be stored
 * @param suspect whether the remote's copy may be damaged, so that sending the same content again is not needless
 */
public record ListedEntry(Entry entry, String locator, boolean suspect) {
    public ListedEntry(Entry entry, String locator) {
        this(entry, locator, false);
    }
}
