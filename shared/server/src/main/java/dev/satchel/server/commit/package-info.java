/**
 * Turns an upload into a revision. All that is slow comes first, with no lock held: reading the list, leasing every
 * chunk, and joining appends. Then one SQL transaction checks the versions, writes the revision and records the receipt.
 */
@NullMarked
package dev.satchel.server.commit;

import org.jspecify.annotations.NullMarked;
