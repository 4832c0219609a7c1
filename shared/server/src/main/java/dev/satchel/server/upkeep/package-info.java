/**
 * Expiry, retention, sweeping, verifying and copying, all beside live commits and on any number of servers.
 *
 * <p>A sweep never drops a chunk that is needed, because:
 *
 * <ol>
 *   <li>a commit names only chunks that a kept version has, or that lie in packs which its upload has leased;
 *   <li>a sweep notes which packs have no lease <em>before</em> it reads the kept versions;
 *   <li>it retires such a pack only if no lease has been taken on it since, and in the transaction that names the new
 *       home of what is still needed;
 *   <li>only the sweep with the latest {@code UpkeepLease} can drop anything, so no two rely on each other's copies;
 *   <li>it drops a second copy, and later deletes a retired pack, only after reading the copy that remains;
 *   <li>it drops nothing while an index is lost, or while the catalog is not the one that last used the store.
 * </ol>
 */
@NullMarked
package dev.satchel.server.upkeep;

import org.jspecify.annotations.NullMarked;
