// The controls that every view is built from.

import "./controls.css";
import "./overlays.css";
import "./content.css";

export { Button, IconButton } from "./Button";
export { Checkbox } from "./Checkbox";
export { Dialog } from "./Dialog";
export { download } from "./download";
export { EmptyState } from "./EmptyState";
export { asSentence, capitalised, formatBytes, formatCount, plural, withArticle } from "./format";
export { type LazyView, lazy } from "./lazy";
export { Menu, MenuHeading, MenuItem, MenuSeparator } from "./Menu";
export { Message } from "./Message";
export { Name, NameList, SvgName, splitName } from "./Name";
export { Badge, Notice, type Tone } from "./Notice";
export { NumberField } from "./NumberField";
export { Popover } from "./Popover";
export { ProgressBar } from "./ProgressBar";
export { Segmented } from "./Segmented";
export { type Column, Table } from "./Table";
