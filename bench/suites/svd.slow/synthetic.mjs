const range = (length, render) => Array.from({ length }, (_, index) => render(index)).join('');

const value = (index) => `
                <enumeratedValue>
                  <name>CHOICE_${index}</name>
                  <description>Selects the source with the number ${index}</description>
                  <value>${index}</value>
                </enumeratedValue>`;

// No two registers have the same fields, so that the importer can share nothing.
const field = (unit, register, index) => `
            <field>
              <name>SETTING_${unit}_${register}_${index}</name>
              <description>Setting ${index} of register ${register}, which takes effect at once</description>
              <bitRange>[${8 * index + 3}:${8 * index}]</bitRange>
              <access>${index === 3 ? 'read-only' : 'read-write'}</access>
              ${index === 0 ? `<enumeratedValues>${range(2, value)}</enumeratedValues>` : ''}
            </field>`;

const register = (unit, index) => `
        <register>
          <name>CONTROL_${index}</name>
          <description>Control register ${index} of unit ${unit}</description>
          <addressOffset>${4 * index}</addressOffset>
          <resetValue>${unit * index}</resetValue>
          <fields>${range(4, (each) => field(unit, index, each))}</fields>
        </register>`;

const peripheral = (unit) => `
    <peripheral>
      <name>UNIT${unit}</name>
      <baseAddress>${0x4000_0000 + 0x1000 * unit}</baseAddress>
      <addressBlock><offset>0</offset><size>0x1000</size><usage>registers</usage></addressBlock>
      <interrupt><name>UNIT${unit}</name><value>${unit}</value></interrupt>
      <registers>${range(23, (index) => register(unit, index))}</registers>
    </peripheral>`;

/** An SVD file of 1.7 MB, with 40 types of peripheral, 920 registers and 3,680 fields. */
export function syntheticSvd() {
  return `<?xml version="1.0" encoding="utf-8"?>
<device><name>SYNTHETIC</name><peripherals>${range(40, peripheral)}</peripherals></device>`;
}
