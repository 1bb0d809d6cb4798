import { useCallback, useMemo, useState } from 'react';
import type { FittedExport } from '../../../../core/exports/exports';
import { materialOfEdges } from '../../../../core/exports/reference-edges';
import type { Setup, Values } from '../../../../core/exports/target';
import type { ShadowEdge } from '../../../../core/optics/shadow-edge';
import { colorMapNotes } from '../../../store/imports';
import { exportTracing } from '../../../store/material-export';
import { notify } from '../../../store/notices';
import { choosePreset } from '../../../store/session';
import { useLatest } from '../../../widgets/use-latest';

interface Typing {
  /** The fields start as the material's own export. */
  initial?: Values;
  fields?: Values;
  setFields: (fields: Values) => void;
  /** What the renderer shows with the fields. */
  edges?: ShadowEdge[];
  error?: string;
  /** Makes the medium with those edges the explorer's material. */
  apply: () => Promise<void>;
}

/** A renderer's own values as the user types them. What was typed stays when the setup changes. */
export function useTypedValues(fitted: FittedExport | undefined, { version, method, unit }: Setup): Typing {
  const [edited, setEdited] = useState<{ of?: FittedExport['target']; fields: Values }>();
  const typed = fitted?.target.typed;
  const initial = useMemo(
    () => typed && fitted.outcomes[version].fields(unit),
    [typed, fitted, version, unit],
  );
  const changes = edited?.of === fitted?.target ? edited?.fields : undefined;
  const fields = useMemo(() => initial && { ...initial, ...changes }, [initial, changes]);
  const read = useCallback(
    async () => fields && typed?.read(fields, { version, method, unit, sampling: exportTracing() }),
    [typed, fields, version, method, unit],
  );
  const { value, error } = useLatest(read);
  return {
    initial,
    fields,
    setFields: (next) => setEdited({ of: fitted?.target, fields: next }),
    edges: value?.edges,
    error,
    async apply() {
      const shown = await read();
      if (!shown || !fitted) return;
      const { edges, g = fitted.material.g, ior = fitted.material.ior } = shown;
      choosePreset(await materialOfEdges(edges, { g, ior }, exportTracing()));
      notify('import', 'warning', colorMapNotes());
    },
  };
}
