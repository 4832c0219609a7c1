/** What servers share when they outgrow one machine: a real PostgreSQL and a real S3 store, both on loopback. */
@NullMarked
package dev.satchel.testkit.cluster;

import org.jspecify.annotations.NullMarked;
