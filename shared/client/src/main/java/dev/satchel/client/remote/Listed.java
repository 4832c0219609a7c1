package dev.satchel.client.remote;

import dev.satchel.protocol.Entry;

/**
 * An entry of a listing.
 *
 * @param locator whatever the remote needs to download this version of it, in a short text that can be stored
 */
public record Listed(Entry entry, String locator) {}
