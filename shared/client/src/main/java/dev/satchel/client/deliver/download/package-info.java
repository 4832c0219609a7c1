/**
 * Downloads as transactions. A {@code DownloadPlanner} compares the remote with the local folder and writes a {@code DownloadPlan}, a
 * {@code DownloadFetcher} stages the files that it names, and a {@code DownloadPublisher} renames them into place. Each of the three
 * can be repeated after a crash.
 */
@NullMarked
package dev.satchel.client.deliver.download;

import org.jspecify.annotations.NullMarked;
