/** What is particular to uploads: their plan of changes, its sources, and decisions about its conflicts. */
@NullMarked
package dev.satchel.client.deliver.upload;

import org.jspecify.annotations.NullMarked;
