/**
 * Runs in the browser. It moves the content of the template before the running script to where
 * the fallback stands between two comments, and leaves no trace of itself.
 *
 * The parser may have put the closing comment in a `tbody` or `body` that it implied, so the
 * fallback is removed backwards from there, and rows that land in a bare table get a `tbody`.
 */
export const SWAP_FUNCTION: string = `function $caribou(id,wrapped){
let d=document,s=d.currentScript,t=s.previousElementSibling,c=wrapped?t.content.firstChild:t.content,w=d.createTreeWalker(d,128),a,z,n,p=s.parentNode;
s.remove();t.remove();p.normalize();
while(!z&&(n=w.nextNode()))n.data==id?a=n:n.data=="/"+id&&(z=n);
if(!z)return;
while((n=z.previousSibling)&&n!=a)n.remove();
p=z.parentNode;n=z;
let k=c.firstElementChild?.localName;
if(k=="tr"&&p.localName=="table"){n=z.nextElementSibling;if(n?.localName!="tbody")z.after(n=d.createElement("tbody"));n.prepend(n=new Comment)}
else if(a?.parentNode!=p&&p.localName=="tbody"&&k!="tr")n=a;
let f=new DocumentFragment;while(c.firstChild)f.append(c.firstChild);
n.replaceWith(f);a?.remove();z.remove();
n==a&&!p.firstChild?p.remove():p.normalize()}`;
