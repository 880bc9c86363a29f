import {
  button,
  fieldset,
  form,
  input,
  label,
  legend,
  option,
  select,
  textarea,
} from 'caribou/html';

function addressFields(address, countries) {
  const { id } = address;
  fieldset({ disabled: address.locked }, () => {
    legend('Address ', id);
    label({ for: `name-${id}` }, 'Name');
    input({
      type: 'text',
      id: `name-${id}`,
      name: `name-${id}`,
      value: address.name,
      required: true,
    });
    label({ for: `street-${id}` }, 'Street');
    input({ type: 'text', id: `street-${id}`, name: `street-${id}`, value: address.street });
    select({ name: `country-${id}`, required: true }, () => {
      for (const { code, name } of countries) {
        option({ value: code, selected: code === address.country }, name);
      }
    });
    textarea({ name: `notes-${id}`, rows: 3 }, address.notes);
    label(() => input({ type: 'checkbox', name: `gift-${id}`, checked: address.gift }), 'Gift');
  });
}

export function order({ addresses, countries }) {
  form({ method: 'post', action: '/order' }, () => {
    for (const address of addresses) addressFields(address, countries);
    button({ type: 'submit' }, 'Save');
  });
}
