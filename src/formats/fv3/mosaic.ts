/** The file that names the tiles and their contacts, as make_solo_mosaic writes it. */
import { CONTACTS, isReversed, runsAlongI, type TileSide } from "../../mesh/fv3/tiles.js";
import type { Attributes, Content } from "../netcdf/dataset.js";
import { STRING, textVariable } from "./strings.js";

export interface TileFile {
  readonly number: number;
  /** Without a folder: it lies beside the mosaic. */
  readonly file: string;
}

/** `size` counts the supergrid's cells along a tile of the cube. A nest has no contacts. */
export function mosaicContent(name: string, tiles: readonly TileFile[], size: number, attributes: Attributes): Content {
  const contacts = tiles[0].number === 1 ? CONTACTS : [];
  const range = (side: TileSide, isBackwards: boolean): string => {
    const along = isBackwards ? `${size}:1` : `1:${size}`;
    const across = side === "west" || side === "south" ? "1:1" : `${size}:${size}`;
    return runsAlongI(side) ? `${along},${across}` : `${across},${along}`;
  };
  const pairs = contacts.map(([first, , second]) => `${name}:tile${first}::${name}:tile${second}`);
  const indices = contacts.map((contact) => `${range(contact[1], false)}::${range(contact[3], isReversed(contact))}`);
  const contactMarks = {
    standard_name: "grid_contact_spec",
    contact_type: "boundary",
    alignment: "true",
    contact_index: "contact_index",
    orientation: "orient",
  };
  const contactVariables = [
    textVariable("contacts", pairs, contactMarks, "ncontact"),
    textVariable("contact_index", indices, { standard_name: "starting_ending_point_index_of_contact" }, "ncontact"),
  ];
  const [files, names] = [tiles.map(({ file }) => file), tiles.map(({ number }) => `tile${number}`)];
  return {
    dimensions: { ntiles: tiles.length, ...(contacts.length > 0 && { ncontact: contacts.length }), string: STRING },
    attributes,
    variables: [
      textVariable("mosaic", name, {
        standard_name: "grid_mosaic_spec",
        children: "gridtiles",
        contact_regions: "contacts",
        grid_descriptor: "",
      }),
      textVariable("gridlocation", "./", { standard_name: "grid_file_location" }),
      textVariable("gridfiles", files, {}, "ntiles"),
      textVariable("gridtiles", names, {}, "ntiles"),
      ...(contacts.length > 0 ? contactVariables : []),
    ],
  };
}
