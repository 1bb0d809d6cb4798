/** The members of three's parser that crate.ts uses. */
declare module 'three/addons/loaders/usd/USDCParser.js' {
  export interface ValueRep {
    typeEnum: number;
    isArray: boolean;
    isInlined: boolean;
    isCompressed: boolean;
    getInlinedValue(): number;
  }

  export class USDCParser {
    parseData(buffer: ArrayBuffer): { specsByPath: Record<string, { fields: object }> };
    protected reader: {
      view: DataView;
      offset: number;
      readUint8(): number;
      readUint32(): number;
      readUint64(): number;
      readFloat64(): number;
    };
    protected version: { major: number; minor: number };
    protected sections: Partial<Record<string, { start: number; size: number }>>;
    protected tokens: string[];
    protected strings: number[];
    protected paths: (string | undefined)[];
    protected _readTOC(): void;
    protected _readValue(rep: ValueRep): unknown;
    protected _readScalarValue(type: number): unknown;
    protected _readArrayValue(rep: ValueRep): unknown;
    protected _readHalf(): number;
  }
}
